using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// Lets a gauge jump further unconfirmed when another on the river moves the same way at the same time. Near the sea a
/// river is smooth for years, so its limits are tight, and a flood reaches all its gauges within a reading or two.
/// </summary>
internal sealed class FloodLatitude
{
    /// <summary>A gauge may pass its limit by this many times as much as its witness does its own.</summary>
    private const double TimesWitness = 3;

    private const double GreatestLatitude = 10;

    /// <summary>A change over longer than this is across a gap, and says nothing of the present.</summary>
    private const double LongestHours = 3;

    private readonly Reach _reach;
    private readonly GaugeFeed[] _feeds;
    private readonly double[] _limits;

    /// <summary>Each gauge's change to its waiting reading, less its tide, as a multiple of its limit.</summary>
    private readonly double[] _changes;

    private FloodLatitude(Reach reach, GaugeFeed[] feeds)
    {
        _reach = reach;
        _feeds = feeds;
        _limits = [.. feeds.Select(feed => feed.Gauge.LimitsIn(reach).Jump ?? QualityFilter.DefaultJumpMetres)];
        _changes = new double[feeds.Length];
    }

    /// <summary>Null unless the reach feels a tide or a backwater.</summary>
    /// <param name="feeds">In the order of <see cref="Reach.Gauges"/>.</param>
    public static FloodLatitude? Of(Reach reach, GaugeFeed[] feeds) =>
        reach.Model is { FeelsWaterBelow: true } ? new FloodLatitude(reach, feeds) : null;

    /// <summary>Looks at the next reading of each gauge, before any of a step's is tested.</summary>
    public void Look(ReadingQueue[] readings, Instant until)
    {
        for (int gauge = 0; gauge < _feeds.Length; gauge++)
        {
            _changes[gauge] = readings[gauge].Peek is { } next && next.Time <= until ? ChangeTo(next, gauge) : 0;
        }
    }

    /// <summary>The multiple of its usual limit by which a gauge may jump. It is 1 if no other bears it out.</summary>
    public double Of(int gauge)
    {
        double witnessed = 0;
        for (int other = 0; other < _changes.Length; other++)
        {
            if (other != gauge)
            {
                witnessed = Math.Max(witnessed, Math.Sign(_changes[gauge]) * _changes[other]);
            }
        }

        return Math.Clamp(TimesWitness * witnessed, 1, GreatestLatitude);
    }

    private double ChangeTo(Reading next, int gauge)
    {
        GaugeFeed feed = _feeds[gauge];
        long time = next.Time.ToUnixTimeMilliseconds();
        double hours = (double)(time - feed.Newest) / NodaConstants.MillisecondsPerHour;

        // Loggers write zero for a failed measurement, and several may fail together.
        if (hours > LongestHours || next.Value == 0)
        {
            return 0;
        }

        double height = next.Value + _reach.HeightOfZero(feed.Gauge, next.Time);
        double change = (feed.Tide?.RemoveFrom(height, time) ?? height) - feed.TideFreeHeightAt(time)!.Value;
        return change / LastAccepted.AllowanceOver(hours, _limits[gauge]);
    }
}
