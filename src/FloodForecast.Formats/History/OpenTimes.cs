using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>
/// What is kept of a series whose file leaves its zone open, so that it can be read again once its gauge is known.
/// </summary>
/// <param name="Written">Its values in the order of the file, at the times at which they were first read.</param>
/// <param name="Clock">What read those times.</param>
/// <param name="Fault">Any fault that it has whatever its zone.</param>
internal sealed record OpenTimes(Reading[] Written, LocalClock Clock, string? Fault)
{
    /// <summary>Gives the values in the order of the file, at their times in another zone.</summary>
    /// <exception cref="FormatException">The times cannot be in that zone.</exception>
    public List<Reading> In(DateTimeZone zone)
    {
        if (Clock.HasSeveralKindsOfTime)
        {
            throw new FormatException("some of its times name a zone and some do not. Give --time-zone");
        }

        var clock = new LocalClock(zone, Clock.IsNewestFirst);
        return [.. Written.Select(reading => reading with { Time = clock.Resolve(AsWritten(reading.Time)) })];
    }

    /// <summary>Gives back the time that the file has, from the instant that it was first read as.</summary>
    public Timestamp AsWritten(Instant time)
    {
        Offset? assumed = Clock.AmbiguousZone is { } name ? ZoneAbbreviations.UsualOffset(name) : null;
        LocalDateTime local = time.WithOffset(assumed ?? Offset.Zero).LocalDateTime;
        return new Timestamp(local, assumed) { AmbiguousZone = Clock.AmbiguousZone };
    }
}
