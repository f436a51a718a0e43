using System.Text;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>The user's answers to whatever a history file leaves open.</summary>
/// <param name="Note">Is told of each assumption that a reader makes.</param>
internal sealed record HistoryOptions(Action<string> Note)
{
    /// <summary>The zone of times that carry none. It comes before a zone that a format only implies.</summary>
    public DateTimeZone? Zone { get; init; }

    public DateOrder DateOrder { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>How bytes stand for text, unless a byte order mark says. Null to find out from the file.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The unit of series that name none.</summary>
    public string? Unit { get; init; }

    /// <summary>The heading of the column that says which series each row belongs to, or several with commas.</summary>
    public string? SeriesColumn { get; init; }

    /// <summary>Whether the user has said that no column tells series apart.</summary>
    public bool HasNoSeriesColumn => SeriesColumn == "none";

    /// <summary>The heading of the times, where a table has several.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The headings of the only columns to read as values, in a table that has any of them.</summary>
    public string[] ValueColumns { get; init; } = [];

    /// <summary>Marks of a missing value, beyond the usual ones.</summary>
    public string[] Missing { get; init; } = [];

    /// <summary>Whether the series are for gauges of which some have a zone of their own.</summary>
    public bool HasGaugeZones { get; init; }

    /// <summary>Whether an empty list, or headings with no rows, is a quiet station's answer and no fault.</summary>
    public bool MayBeEmpty { get; init; }

    /// <summary>Makes the clock for one series' times.</summary>
    /// <param name="stated">The zone that the file states or its format implies.</param>
    /// <param name="isNewestFirst">Whether the rows run back in time.</param>
    /// <param name="ambiguous">The abbreviation that the stated zone is only the usual meaning of.</param>
    public LocalClock ClockFor(DateTimeZone? stated, bool isNewestFirst = false, string? ambiguous = null) =>
        new(Zone ?? stated ?? DateTimeZone.Utc, isNewestFirst)
        {
            IsZoneAssumed = Zone is null && (stated is null || ambiguous is not null),
            AmbiguousInTitle = ambiguous,
        };

    /// <summary>Words the note on how times with no zone are read.</summary>
    /// <param name="implied">The zone that the format implies.</param>
    public string ZoneAssumption(DateTimeZone? implied = null)
    {
        DateTimeZone? zone = Zone ?? implied;
        if (zone is null && HasGaugeZones)
        {
            return "times with no zone are read in their gauge's time_zone, or else as UTC.";
        }

        return zone is null
            ? "times with no zone are read as UTC. Use --time-zone if they are local."
            : $"times with no zone are read as {zone.Id}.";
    }
}
