using FloodForecast.Formats.Text;
using NodaTime.TimeZones;

namespace FloodForecast.Formats.History;

/// <summary>
/// Turns one series' local times into instants, row by row. When the clocks go back an hour comes twice, and the order
/// of the rows tells which of the two a time is in.
/// </summary>
internal sealed class LocalClock(DateTimeZone zone, bool isNewestFirst)
{
    private static readonly Duration OneHour = Duration.FromHours(1);

    private Instant? _previous;

    /// <summary>The shortest step between rows so far, and at most an hour.</summary>
    private Duration _shortestStep = OneHour;

    /// <exception cref="FormatException">The clocks skipped that time.</exception>
    public Instant Resolve(Timestamp time)
    {
        if (time.AmbiguousZone is not null)
        {
            return time.In(zone);
        }

        bool isZoneFixed = zone.MinOffset == zone.MaxOffset;
        if (time.Offset is not null || isZoneFixed)
        {
            return time.Local.WithOffset(time.Offset ?? zone.MinOffset).ToInstant();
        }

        ZoneLocalMapping mapping = zone.MapLocal(time.Local);
        if (mapping.Count == 0)
        {
            throw new FormatException(
                $"{time.Local:uuuu-MM-dd HH:mm} does not exist in {zone.Id}, where the clocks went forward. "
                    + "If the logger keeps standard time, give its offset, as in --time-zone +01:00"
            );
        }

        Instant earlier = mapping.First().ToInstant();
        Instant later = mapping.Last().ToInstant();
        return isNewestFirst ? Choose(later, earlier) : Choose(earlier, later);
    }

    /// <summary>Takes the pass that comes first in the file, unless the rows have already gone beyond it.</summary>
    private Instant Choose(Instant firstPass, Instant secondPass)
    {
        Duration step = StepTo(firstPass);
        bool movesOn = step > Duration.Zero;

        // The same time again is a repeated row, unless the rows are an hour apart.
        bool isRepeatedRow = step == Duration.Zero && _shortestStep < OneHour;
        if (movesOn)
        {
            _shortestStep = Duration.Min(step, _shortestStep);
        }

        Instant chosen = movesOn || isRepeatedRow ? firstPass : secondPass;
        _previous = chosen;
        return chosen;
    }

    /// <summary>Measures from the previous row, in the direction that the file runs.</summary>
    private Duration StepTo(Instant time)
    {
        if (_previous is not { } previous)
        {
            return _shortestStep;
        }

        return isNewestFirst ? previous - time : time - previous;
    }
}
