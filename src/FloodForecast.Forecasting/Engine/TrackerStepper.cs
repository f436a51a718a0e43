using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;
using FloodForecast.Forecasting.Trust;

namespace FloodForecast.Forecasting.Engine;

/// <summary>Feeds a reach its readings, and brings its tracker to each step in turn.</summary>
/// <remarks>
/// Between steps the tracker is kept at the settled step: the last that later readings cannot change. The steps from
/// there to the present are provisional. They hold each silent input's last value, are undone after the forecast, and
/// are taken again once the gap can be filled by a line.
/// </remarks>
/// <param name="feeds">The inputs, then the downstream gauge.</param>
internal sealed class TrackerStepper(
    StepGrid grid,
    GaugeFeed[] feeds,
    ReachRain rain,
    ReachTracker tracker,
    ReachTrust trust,
    StormLatitude? storm,
    FloodLatitude? flood
)
{
    private readonly StatePart[] _trackerParts = [.. tracker.Parts()];
    private readonly StateCodec _settledCopy = new();
    private long _position = GaugeFeed.Never;
    private bool _isProvisional;

    /// <summary>The last step begun. Null before the first.</summary>
    public long? Position => _position == GaugeFeed.Never ? null : _position;

    public IReadOnlyList<GaugeFeed> Feeds => feeds;

    /// <summary>The <see cref="Forecasts.Forecast.BorneOut"/> reading of the present step.</summary>
    public Reading? BorneOut { get; private set; }

    public StatePart PositionPart() => new("position", Version: 1, TransferPosition);

    /// <summary>The gauges' feeds, the trust in them, and all that the tracker holds.</summary>
    public IEnumerable<StatePart> Parts() =>
        feeds.Select(feed => feed.Part()).Concat(rain.Parts()).Append(trust.Part()).Concat(_trackerParts);

    /// <summary>The step to take next, or null if every gauge is lost and no reading waits.</summary>
    /// <param name="readings">Those that wait at each gauge.</param>
    public long? NextStep(ReadingQueue[] readings) =>
        HasLiveGaugeAt(_position + 1) ? _position + 1 : FirstStepOf(readings);

    /// <summary>Uses up the readings to a step's time, and leaves the tracker at that step.</summary>
    public void BeginStep(long step, ReadingQueue[] readings)
    {
        bool startsAfresh = MustStartAfreshAt(step);
        Accept(readings, step);
        if (startsAfresh)
        {
            tracker.StartAt(step);
        }

        tracker.AdvanceTo(SettledStep(step));
        if (tracker.Local.Runoff is { } runoff)
        {
            rain.CompareWithRunoff(runoff, step * grid.Milliseconds);
        }

        _position = step;
        foreach (GaugeFeed feed in feeds)
        {
            feed.ForgetBefore(tracker.Step * grid.Milliseconds);
        }

        rain.ForgetThrough(tracker.Step);
        _isProvisional = tracker.Step < step;
        if (_isProvisional)
        {
            _settledCopy.StartSaving();
            TransferTracker(_settledCopy);
            tracker.AdvanceTo(step);
        }

        trust.Follow();
    }

    /// <summary>Takes the tracker back to the settled step.</summary>
    public void EndStep()
    {
        if (_isProvisional)
        {
            _settledCopy.StartRestoring();
            TransferTracker(_settledCopy);
        }
    }

    private bool HasLiveGaugeAt(long step)
    {
        foreach (GaugeFeed feed in feeds)
        {
            if (feed.HasReported && (step * grid.Milliseconds) - feed.Newest <= feed.Gap)
            {
                return true;
            }
        }

        return rain.IsLiveAt(step);
    }

    private long? FirstStepOf(ReadingQueue[] readings)
    {
        long? first = null;
        foreach (ReadingQueue queue in readings)
        {
            if (queue.Peek is { } reading)
            {
                first = Math.Min(first ?? long.MaxValue, grid.Ceiling(reading.Time));
            }
        }

        return first;
    }

    /// <summary>It must at the first step, and after sleeping for longer than a gauge's gap can be bridged.</summary>
    private bool MustStartAfreshAt(long step)
    {
        if (_position == GaugeFeed.Never)
        {
            return true;
        }

        long slept = (step - _position - 1) * grid.Milliseconds;
        foreach (GaugeFeed feed in feeds)
        {
            if (slept > feed.Bridge)
            {
                return true;
            }
        }

        return false;
    }

    private void Accept(ReadingQueue[] readings, long step)
    {
        Instant until = grid.TimeOf(step);
        rain.Accept(readings.AsSpan(feeds.Length), until);
        double latitude = storm?.At(step, settled: tracker.Step) ?? 1;
        flood?.Look(readings, until);
        BorneOut = null;
        for (int i = 0; i < feeds.Length; i++)
        {
            feeds[i].Filter.Latitude = Math.Max(latitude, flood?.Of(i) ?? 1);
            while (readings[i].Peek?.Time <= until)
            {
                Reading reading = readings[i].Take();
                trust.Accept(i, reading);
                NoteIfBorneOut(feeds[i], reading);
            }
        }

        rain.CompareWithRiver(feeds[^1], until.ToUnixTimeMilliseconds());
    }

    private void NoteIfBorneOut(GaugeFeed feed, Reading reading)
    {
        if (feed == feeds[^1] && feed.Filter is { Latitude: > 1, LastFlag: ReadingFlag.Ok })
        {
            BorneOut = reading;
        }
    }

    /// <summary>
    /// The last step that every input has reported to, leaving out any whose gap is too long to bridge.
    /// </summary>
    private long SettledStep(long step)
    {
        long settled = rain.SettledStep(step);
        foreach (GaugeFeed input in feeds.AsSpan(..^1))
        {
            bool mayYetBeBridged = (step * grid.Milliseconds) - input.Newest <= input.Bridge;
            if (mayYetBeBridged)
            {
                settled = Math.Min(settled, grid.Floor(input.Newest));
            }
        }

        return settled;
    }

    private void TransferPosition(StateCodec codec)
    {
        codec.Transfer(ref _position);
        tracker.TransferPosition(codec);
    }

    private void TransferTracker(StateCodec codec)
    {
        tracker.TransferPosition(codec);
        foreach (StatePart part in _trackerParts)
        {
            part.Transfer(codec);
        }
    }
}
