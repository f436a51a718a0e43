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

    private bool _hasLocalTimes;
    private bool _hasOffsets;
    private string? _ambiguousOnTimes;

    public bool IsNewestFirst => isNewestFirst;

    /// <summary>Whether neither the file nor the user gave the zone.</summary>
    public bool IsZoneAssumed { get; init; }

    /// <summary>Whether times in a zone such as IST are taken as UTC, until their gauge's zone settles it.</summary>
    public bool WaitsForGauge { get; set; }

    /// <summary>The abbreviation with several meanings from which the zone was guessed, such as CST.</summary>
    public string? AmbiguousInTitle { get; init; }

    /// <summary>
    /// The abbreviation with several meanings that the times so far rest on, if the user gave no zone.
    /// </summary>
    public string? AmbiguousZone => IsZoneAssumed ? _ambiguousOnTimes ?? AmbiguousInTitle : null;

    /// <summary>Whether a gauge's own zone could change the times so far.</summary>
    public bool IsOpen => IsZoneAssumed && (_hasLocalTimes || (_ambiguousOnTimes is not null && !_hasOffsets));

    public bool HasSeveralKindsOfTime => _hasLocalTimes && (_hasOffsets || _ambiguousOnTimes is not null);

    /// <exception cref="FormatException">The clocks skipped that time, or its zone could be any of several.</exception>
    public Instant Resolve(Timestamp time)
    {
        if (time.AmbiguousZone is not null)
        {
            // A second abbreviation, as CDT after CST, leaves no doubt of the country.
            _ambiguousOnTimes ??= time.AmbiguousZone;
            _hasOffsets |= _ambiguousOnTimes != time.AmbiguousZone;
            bool waits = WaitsForGauge && IsZoneAssumed && time.Offset is null;
            return waits ? time.Local.InUtc().ToInstant() : time.In(zone);
        }

        _hasLocalTimes |= time.Offset is null;
        _hasOffsets |= time.Offset is not null;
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
