using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// Tests one rain gauge's readings, and turns each <see cref="RainForm"/> into the rain of an interval. It has no
/// look-ahead and holds nothing back. Times are milliseconds since 1970, and lengths of time are milliseconds.
/// </summary>
internal sealed class RainFilter
{
    /// <summary>By default a gauge that reports tips is lost after three missed heartbeats.</summary>
    public const long LongestQuietOfTips = 36 * NodaConstants.MillisecondsPerHour;

    /// <summary>A gauge that reports tips is taken to send a sign of life this often in dry weather.</summary>
    public static readonly Duration HeartbeatOfTips = Duration.FromHours(12);

    /// <summary>Intervals that differ by more than this factor are not one interval with jitter.</summary>
    private const double Jitter = 1.5;

    private const long Never = -(1L << 52);

    /// <summary>A first reading has no interval, and is tested as the rain of this one.</summary>
    private const long LongestInterval = NodaConstants.MillisecondsPerDay;

    private readonly ReportingInterval _interval = new();
    private readonly RainCounter _counter = new();
    private readonly RepeatedRain _repeats = new();
    private long _previous = Never;
    private long _previousWait;

    /// <summary>The median of its last intervals. Zero until it has reported twice.</summary>
    public long UsualInterval => _interval.Usual;

    /// <summary>The verdict on each reading.</summary>
    /// <param name="readings">In order of time.</param>
    public static RainVerdict[] Screen(ReadOnlySpan<Reading> readings)
    {
        var filter = new RainFilter();
        var verdicts = new RainVerdict[readings.Length];
        for (int i = 0; i < readings.Length; i++)
        {
            verdicts[i] = filter.Offer(readings[i]);
        }

        return verdicts;
    }

    /// <summary>
    /// The rain that some readings measured, in order of time. Where it has a gap, the rain is not known.
    /// </summary>
    public static RainInterval[] Intervals(ReadOnlySpan<Reading> readings)
    {
        var filter = new RainFilter();
        List<RainInterval> intervals = [];
        foreach (Reading reading in readings)
        {
            filter.Offer(reading, intervals, LongestQuietOfTips);
        }

        return [.. intervals];
    }

    /// <summary>Judges the next reading, and adds what it measured to a list.</summary>
    /// <param name="longestQuiet">A gauge that reports tips is dry through a silence of up to this.</param>
    public ReadingFlag Offer(Reading reading, List<RainInterval> intervals, long longestQuiet)
    {
        long previous = _previous;
        (ReadingFlag flag, RainInterval? measured) = Offer(reading);
        if (measured is not { } rain)
        {
            return flag;
        }

        bool wasQuiet = reading.Form == RainForm.Tips && rain.Start > previous && rain.End - previous <= longestQuiet;
        if (wasQuiet)
        {
            intervals.Add(new RainInterval(previous, rain.Start, Millimetres: 0));
        }

        intervals.Add(rain);
        return flag;
    }

    public void Transfer(StateCodec codec)
    {
        _interval.Transfer(codec);
        _counter.Transfer(codec);
        _repeats.Transfer(codec);
        codec.Transfer(ref _previous);
        codec.Transfer(ref _previousWait);
    }

    /// <param name="reading">Later than any before.</param>
    private RainVerdict Offer(Reading reading)
    {
        long time = reading.Time.ToUnixTimeMilliseconds();
        long? span = SpanEndingAt(time);
        if (reading.Value < 0)
        {
            return new RainVerdict(ReadingFlag.Range);
        }

        if (reading.Form == RainForm.Total)
        {
            return _counter.Offer(time, reading.Value);
        }

        _counter.Stop();
        return reading.Form == RainForm.Tips ? OfTips(time, reading.Value) : OfInterval(reading, time, span);
    }

    /// <summary>
    /// How long the interval is that a reading closes. After a missed reading it is only the usual one, and the rain of
    /// the rest is not known. Two long waits running show a logger that has slowed down.
    /// </summary>
    /// <returns>Null for the first reading.</returns>
    private long? SpanEndingAt(long time)
    {
        bool isFirst = _previous == Never;
        long wait = time - _previous;
        long waitBefore = _previousWait;
        _previous = time;
        if (isFirst)
        {
            return null;
        }

        _previousWait = wait;
        _interval.Add(wait);
        bool repeatsWait = wait <= Jitter * waitBefore && waitBefore <= Jitter * wait && wait <= LongestInterval;
        return repeatsWait || wait <= Jitter * UsualInterval ? wait : UsualInterval;
    }

    /// <summary>A tip's rain is put at its own moment, so that it changes no step that has been taken.</summary>
    private RainVerdict OfTips(long time, double millimetres) =>
        RainLimit.IsPossible(millimetres, Math.Min(_previousWait, LongestInterval))
            ? new RainVerdict(ReadingFlag.Ok, new RainInterval(time - 1, time, millimetres))
            : new RainVerdict(ReadingFlag.Range);

    private RainVerdict OfInterval(Reading reading, long time, long? knownSpan)
    {
        long span = knownSpan ?? LongestInterval;
        double hours = (double)(knownSpan ?? NodaConstants.MillisecondsPerMinute) / NodaConstants.MillisecondsPerHour;
        double millimetres = reading.Form == RainForm.Intensity ? reading.Value * hours : reading.Value;
        if (!RainLimit.IsPossible(millimetres, span))
        {
            return new RainVerdict(ReadingFlag.Range);
        }

        if (knownSpan is null)
        {
            return new RainVerdict(ReadingFlag.Ok);
        }

        var rain = new RainInterval(time - span, time, millimetres);
        bool isStuck = _repeats.Add(reading.Value, rain);
        return isStuck ? new RainVerdict(ReadingFlag.Stuck) : new RainVerdict(ReadingFlag.Ok, rain);
    }
}
