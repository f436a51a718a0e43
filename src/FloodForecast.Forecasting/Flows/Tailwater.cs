using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.State;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// The depth at a reach's far end: its tide, if it has one, plus the surge that its gauge last showed.
/// </summary>
/// <param name="feed">Of the gauge at the far end. Null if there is only a given tide.</param>
internal sealed class Tailwater(Boundary boundary, GaugeFeed? feed)
{
    /// <summary>Long enough to tell the constituents apart, and short enough to follow the seasons.</summary>
    private const double TideMemoryMilliseconds = 90.0 * NodaConstants.MillisecondsPerDay;

    private readonly TideFit? _fit = boundary.IsTidal ? new TideFit() : null;
    private Tide? _solvedFit;
    private long _lastSampleTime = GaugeFeed.Never;
    private double _surge;

    /// <summary>The depth at a time, m. Null until its gauge has reported.</summary>
    public double? At(Instant time)
    {
        bool awaitsGauge = feed is not null && _lastSampleTime == GaugeFeed.Never;
        return awaitsGauge ? null : TideAt(time) + _surge;
    }

    /// <param name="time">Of the step, in milliseconds since 1970.</param>
    public void Advance(long time)
    {
        if (feed?.LastAt(time) is not { } last)
        {
            return;
        }

        if (last.Time > _lastSampleTime)
        {
            AddToFit(last);
        }

        // Across a gap the tide is a better guide than a straight line.
        _surge = CurrentTide() is null
            ? feed.HeightAt(time) ?? last.Height
            : last.Height - TideAt(Instant.FromUnixTimeMilliseconds(last.Time));
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(_fit?.State ?? []);
        codec.Transfer(ref _lastSampleTime);
        codec.Transfer(ref _surge);
        if (codec.IsRestoring)
        {
            _solvedFit = null;
        }
    }

    private void AddToFit(GaugeSample sample)
    {
        double elapsed = Math.Min(sample.Time - _lastSampleTime, TideMemoryMilliseconds);
        double retention = Math.Exp(-elapsed / TideMemoryMilliseconds);
        _fit?.Add(DateTimeOffset.FromUnixTimeMilliseconds(sample.Time), sample.Height, retention);
        _lastSampleTime = sample.Time;
        _solvedFit = null;
    }

    private double TideAt(Instant time) => CurrentTide()?.LevelAt(time.ToDateTimeOffset()) ?? 0;

    /// <summary>
    /// The given tide, or else the fitted one. Null if there is none, or too little record to fit one.
    /// </summary>
    private ITide? CurrentTide()
    {
        if (boundary.Tide is not null)
        {
            return boundary.Tide;
        }

        _solvedFit ??= _fit?.Solve();
        return _solvedFit;
    }
}
