using System.Runtime.InteropServices;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// One rain gauge's recent rain as a reach sees it, after the quality tests. Times are milliseconds since 1970, and
/// lengths of time are milliseconds.
/// </summary>
internal sealed class RainFeed(Gauge gauge, StepGrid grid)
{
    /// <summary>A step stays open to late rain for this long, or for two of a slow gauge's intervals.</summary>
    private const long ShortestWait = 6 * NodaConstants.MillisecondsPerHour;
    private const int IntervalsWaited = 2;

    /// <summary>A gauge that does not report on the step may be late by its interval divided by this.</summary>
    private const int JitterDivisor = 3;

    /// <summary>Rain that nobody measured is taken to fade from the last rate over about this long...</summary>
    private const double StormMilliseconds = 2.0 * NodaConstants.MillisecondsPerHour;

    /// <summary>...toward the mean over land, which is about 0.1 mm an hour.</summary>
    public const double MeanRate = 0.1 / NodaConstants.MillisecondsPerHour;

    private readonly List<RainInterval> _intervals = [];
    private readonly RainFilter _filter = new();
    private readonly Shower _shower = new();
    private readonly long _longestQuiet = (long?)gauge.SilentAfter?.TotalMilliseconds ?? RainFilter.LongestQuietOfTips;
    private long _newest = GaugeFeed.Never;
    private long _lastFlag;
    private bool _reportsTips;

    public Gauge Gauge => gauge;

    /// <summary>The time of its last usable reading.</summary>
    public long Newest => _newest;

    public bool HasReported => _newest != GaugeFeed.Never;

    /// <summary>The flag of its last reading, usable or not.</summary>
    public ReadingFlag LastFlag => (ReadingFlag)_lastFlag;

    /// <summary>How long its next reading may take to come. Zero until it has reported twice.</summary>
    public long UsualInterval => _reportsTips ? _longestQuiet : _filter.UsualInterval;

    /// <summary>The rain in the readings that were last accepted, mm.</summary>
    public double JustCaught { get; private set; }

    /// <summary>Whether that rain was part of a <see cref="Shower"/>.</summary>
    public bool JustHadShower => JustCaught > 0 && _shower.IsMoreThanTrickle;

    public StatePart Part() => new($"rain/{gauge.Id}", Version: 3, Transfer);

    /// <summary>Uses up the readings to a time.</summary>
    public void Accept(ReadingQueue readings, Instant until)
    {
        int known = _intervals.Count;
        while (readings.Peek?.Time <= until)
        {
            Accept(readings.Take());
        }

        JustCaught = 0;
        foreach (RainInterval interval in CollectionsMarshal.AsSpan(_intervals)[known..])
        {
            JustCaught += interval.Millimetres;
            _shower.Add(interval.Millimetres, interval.End);
        }
    }

    /// <summary>The time to which its rain is known. A gauge that reports tips is dry while it is quiet.</summary>
    public long KnownUntil(long now) => IsQuietAt(now) ? now : _newest;

    /// <summary>Whether a reading may still come that tells of the rain since its last.</summary>
    public bool IsAwaitedAt(long time) =>
        HasReported && time - _newest <= Math.Max(ShortestWait, IntervalsWaited * _filter.UsualInterval);

    /// <summary>Whether a reading that it would usually have sent by then is missing.</summary>
    public bool IsOverdueAt(long time)
    {
        long expectedInterval = Math.Max(grid.Milliseconds, _filter.UsualInterval);
        long jitter = _newest % grid.Milliseconds == 0 ? 0 : expectedInterval / JitterDivisor;
        return time - KnownUntil(time) >= expectedInterval + jitter;
    }

    /// <summary>The rain that it measured between two times, mm, and for how much of that span it measured.</summary>
    public (double Millimetres, long Covered) Between(long from, long to)
    {
        double rain = 0;
        long covered = IsQuietAt(to) ? Math.Max(0, to - Math.Max(from, _newest)) : 0;
        foreach (RainInterval interval in CollectionsMarshal.AsSpan(_intervals))
        {
            if (interval.Start >= to)
            {
                break;
            }

            covered += interval.Overlap(from, to);
            rain += interval.Within(from, to);
        }

        return (rain, covered);
    }

    /// <summary>
    /// The likeliest rate at a time that it did not measure, from the last that it did, mm a millisecond.
    /// </summary>
    public double GuessRateAt(long time)
    {
        int index = _intervals.Count - 1;
        while (index >= 0 && _intervals[index].Start >= time)
        {
            index--;
        }

        if (index < 0 || _reportsTips)
        {
            return MeanRate;
        }

        RainInterval last = _intervals[index];
        long age = Math.Max(0, time - last.End);
        double usualRate = age > _filter.UsualInterval ? MeanRate : 0;
        return double.Lerp(usualRate, last.Millimetres / last.Length, Math.Exp(-age / StormMilliseconds));
    }

    /// <summary>
    /// Drops the rain that no step after this time needs. The last interval before it serves for a guess.
    /// </summary>
    public void ForgetBefore(long time)
    {
        int past = 0;
        while (past < _intervals.Count && _intervals[past].End <= time)
        {
            past++;
        }

        _intervals.RemoveRange(0, Math.Max(0, past - 1));
    }

    private bool IsQuietAt(long time) => _reportsTips && time - _newest <= _longestQuiet;

    private void Accept(Reading reading)
    {
        ReadingFlag flag = _filter.Offer(reading, _intervals, _longestQuiet);
        _lastFlag = (long)flag;
        _reportsTips = reading.Form == RainForm.Tips;
        if (flag.IsUsable())
        {
            _newest = reading.Time.ToUnixTimeMilliseconds();
        }
    }

    private void Transfer(StateCodec codec)
    {
        _filter.Transfer(codec);
        _shower.Transfer(codec);
        codec.Transfer(ref _newest);
        codec.Transfer(ref _lastFlag);
        codec.Transfer(ref _reportsTips);
        long count = _intervals.Count;
        codec.Transfer(ref count);
        CollectionsMarshal.SetCount(_intervals, (int)count);
        foreach (ref RainInterval interval in CollectionsMarshal.AsSpan(_intervals))
        {
            (long start, long end, double millimetres) = interval;
            codec.Transfer(ref start);
            codec.Transfer(ref end);
            codec.Transfer(ref millimetres);
            interval = new RainInterval(start, end, millimetres);
        }
    }
}
