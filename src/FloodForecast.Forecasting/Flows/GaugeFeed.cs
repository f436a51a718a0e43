using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// One gauge's recent readings as a reach sees them, after the quality tests. Times are milliseconds since 1970, and
/// lengths of time are milliseconds.
/// </summary>
internal sealed class GaugeFeed(Reach reach, Gauge gauge)
{
    /// <summary>A time or a step before every real one, which is still exact in a saved state.</summary>
    public const long Never = -(1L << 52);

    private const long ShortestBridge = NodaConstants.MillisecondsPerDay;

    /// <summary>A gauge that does not report on the step may be late by its interval divided by this.</summary>
    private const int JitterDivisor = 3;

    private readonly List<GaugeSample> _samples = [];
    private readonly ReportingInterval _interval = new();
    private long _lastStuck = Never;

    public Gauge Gauge => gauge;

    public QualityFilter Filter { get; } = new(gauge.LimitsIn(reach));

    /// <summary>Null unless calibration found a tide at the gauge.</summary>
    public TideTable? Tide { get; } = TideTable.Of(reach, gauge);

    /// <summary>
    /// How far its zero is taken to have slipped since calibration, m. Its check sets and saves this.
    /// </summary>
    public double Slip { get; set; }

    public bool HasReported => _samples.Count > 0;

    /// <summary>The time of its last usable reading.</summary>
    public long Newest => HasReported ? _samples[^1].Time : Never;

    /// <summary>The median of its last intervals, and at most a day. Zero until it has reported twice.</summary>
    public long UsualInterval => _interval.Usual;

    /// <summary>The silence after which it counts as lost.</summary>
    public long Gap =>
        (long)(reach.Gap ?? Reach.DefaultGap(Duration.FromMilliseconds(UsualInterval))).TotalMilliseconds;

    /// <summary>The longest silence that is filled by a straight line once it ends.</summary>
    public long Bridge => Math.Max(Gap, ShortestBridge);

    /// <summary>The error that builds up behind a stuck downstream sensor is no trend of the river's.</summary>
    public bool SensorHasRecovered => Filter.DisownsFirst || (Filter.CameFree && IsDownstream);

    private bool IsDownstream => gauge.Id == reach.Downstream.Id;

    public StatePart Part() => new($"gauge/{gauge.Id}", Version: 1, Transfer);

    /// <summary>Tests a reading, and uses every one that passes.</summary>
    /// <param name="reading">Later than any before.</param>
    public void Accept(Reading reading)
    {
        foreach ((Reading height, ReadingFlag flag) in Test(reading))
        {
            if (flag.IsUsable())
            {
                Use(height, endsFault: height.Time == reading.Time && SensorHasRecovered);
            }
        }
    }

    /// <summary>Offers a reading to the quality tests, and leaves it to the caller to <see cref="Use"/>.</summary>
    /// <param name="reading">Later than any before.</param>
    /// <returns>The readings that are now settled, as heights.</returns>
    public ReadOnlySpan<FlaggedReading> Test(Reading reading)
    {
        ReadOnlySpan<FlaggedReading> settled = Filter.Offer(reading, reach.HeightOfZero(gauge, reading.Time));
        if (Filter.LastFlag == ReadingFlag.Stuck)
        {
            _lastStuck = reading.Time.ToUnixTimeMilliseconds();
        }

        return settled;
    }

    /// <param name="height">Later than any that is in use.</param>
    /// <param name="endsFault">The change from the reading before is the sensor's, and not the river's.</param>
    /// <param name="setsInterval">The wait for it tells how often the gauge reports.</param>
    public void Use(Reading height, bool endsFault, bool setsInterval = true)
    {
        long time = height.Time.ToUnixTimeMilliseconds();
        bool resumes = endsFault || SilenceBefore(time) > Bridge;
        if (HasReported && setsInterval)
        {
            _interval.Add(time - Newest);
        }

        _samples.Add(new GaugeSample(time, height.Value, resumes));
    }

    /// <summary>Makes an earlier reading the newest again, since those after it are no longer believed.</summary>
    public void TakeBackAfter(long time, double height)
    {
        int kept = IndexAt(time) + 1;
        _samples.RemoveRange(kept, _samples.Count - kept);
        if (kept == 0)
        {
            _samples.Add(new GaugeSample(time, height, Resumes: false));
        }
    }

    /// <summary>Whether a reading that it would usually have sent by then is missing.</summary>
    public bool IsOverdueAt(long time) => IsOverdue(Newest, time);

    /// <summary>Whether it is overdue, and not merely waiting for its next reading to confirm a jump.</summary>
    public bool IsSilentAt(long time) =>
        IsOverdueAt(time) && (Filter.Held is null || AbandonedJumpAt(time) is not null);

    /// <summary>The height of a jump after which the gauge fell silent, m. Null if there was none.</summary>
    public double? AbandonedJumpAt(long time) =>
        Filter.Held is { } jump && IsOverdue(jump.Time.ToUnixTimeMilliseconds(), time) ? jump.Value - Slip : null;

    /// <summary>The last reading at or before a time, if one is still kept.</summary>
    public GaugeSample? LastAt(long time)
    {
        int index = IndexAt(time);
        return index < 0 ? null : _samples[index];
    }

    /// <summary>Whether the record resumes after <paramref name="from"/> and by <paramref name="to"/>.</summary>
    public bool ResumesIn(long from, long to)
    {
        for (int i = IndexAt(to); i >= 0 && _samples[i].Time > from; i--)
        {
            if (_samples[i].Resumes)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The height at a time, m. It is on the line between two readings, held after the last and through a break, and
    /// null before the first.
    /// </summary>
    public double? HeightAt(long time) => HeightAt(time, less: null);

    /// <summary>
    /// As <see cref="HeightAt(long)"/>, less the gauge's tide. Each reading loses the tide of its own time, so a gauge
    /// that falls silent at high water is not held there.
    /// </summary>
    public double? TideFreeHeightAt(long time) => HeightAt(time, less: Tide);

    /// <summary>Drops the readings that no step after this time needs.</summary>
    public void ForgetBefore(long time) => _samples.RemoveRange(0, Math.Max(0, IndexAt(time)));

    private static GaugeSample Less(TideTable? tide, GaugeSample sample) =>
        tide is null ? sample : sample with { Height = tide.RemoveFrom(sample.Height, sample.Time) };

    private double? HeightAt(long time, TideTable? less)
    {
        int index = IndexAt(time);
        if (index < 0)
        {
            return null;
        }

        GaugeSample before = Less(less, _samples[index]);
        if (index == _samples.Count - 1 || _samples[index + 1].Resumes)
        {
            return before.Height;
        }

        GaugeSample after = Less(less, _samples[index + 1]);
        return before.Height + ((after.Height - before.Height) * (time - before.Time) / (after.Time - before.Time));
    }

    private static GaugeSample Transfer(StateCodec codec, GaugeSample sample)
    {
        (long time, double height, bool resumes) = sample;
        codec.Transfer(ref time);
        codec.Transfer(ref height);
        codec.Transfer(ref resumes);
        return new GaugeSample(time, height, resumes);
    }

    private void Transfer(StateCodec codec)
    {
        Filter.Transfer(codec);
        _interval.Transfer(codec);
        codec.Transfer(ref _lastStuck);
        TransferSamples(codec);
    }

    private void TransferSamples(StateCodec codec)
    {
        long count = _samples.Count;
        codec.Transfer(ref count);
        if (codec.IsRestoring)
        {
            _samples.Clear();
        }

        for (int i = 0; i < count; i++)
        {
            if (codec.IsRestoring)
            {
                _samples.Add(default);
            }

            _samples[i] = Transfer(codec, _samples[i]);
        }
    }

    private bool IsOverdue(long last, long time)
    {
        long step = reach.Grid.Milliseconds;
        long expectedInterval = Math.Max(step, UsualInterval);
        bool reportsOnTheStep = last % step == 0;
        long jitter = reportsOnTheStep ? 0 : expectedInterval / JitterDivisor;
        return time - last >= expectedInterval + jitter;
    }

    /// <summary>
    /// An upstream gauge that seemed stuck may have been still, and then its first change is a flood to be routed. So
    /// its stuck readings do not count as silence.
    /// </summary>
    private long SilenceBefore(long time) => time - (IsDownstream ? Newest : Math.Max(Newest, _lastStuck));

    /// <returns>The index of the last reading at or before the time, or -1.</returns>
    private int IndexAt(long time)
    {
        int index = _samples.Count - 1;
        while (index >= 0 && _samples[index].Time > time)
        {
            index--;
        }

        return index;
    }
}
