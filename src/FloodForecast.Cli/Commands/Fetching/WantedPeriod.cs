using FloodForecast.Formats.Sources;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>The part of a record that the user asked for. An end that was left open is null.</summary>
internal sealed record WantedPeriod(Instant? From, Instant? Until)
{
    /// <summary>Two flood seasons: one to learn from, and one to test on.</summary>
    private static readonly Duration UsualLength = Duration.FromDays(730);

    /// <summary>A service may give the start of a record in its local time.</summary>
    private static readonly Duration DoubtOfStart = Duration.FromDays(1);

    /// <summary>With each open end as far out as can be.</summary>
    public (Instant From, Instant Until) Bounds => (From ?? Instant.MinValue, Until ?? Instant.MaxValue);

    /// <summary>With the usual ends in place of the open ones, in whole seconds. It may be empty.</summary>
    public (Instant From, Instant Until) Asked(Instant now)
    {
        Instant until = Until ?? now;
        return (WholeSeconds(From ?? (Instant.Min(until, now) - UsualLength)), WholeSeconds(until));
    }

    /// <summary>The part of it that a service can have of a series. Null if there is none.</summary>
    public Interval? Within(StationSeries series, Instant now)
    {
        StationProvider provider = series.Station.Provider;
        (Instant from, Instant until) = Asked(now);
        Instant?[] starts = [from, now - provider.Keeps, series.Begins - DoubtOfStart];
        Instant start = WholeSeconds(starts.Max()!.Value);
        Instant end = provider.Predicts ? until : Instant.Min(until, WholeSeconds(now));
        return start < end ? new Interval(start, end) : null;
    }

    /// <summary>Whether it begins before the oldest reading that a service keeps.</summary>
    public bool IsCutShortBy(StationProvider provider, Instant now) => Asked(now).From < now - provider.Keeps;

    private static Instant WholeSeconds(Instant time) => Instant.FromUnixTimeSeconds(time.ToUnixTimeSeconds());
}
