using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>Which of a table's columns hold values, and what is implied by whoever wrote it.</summary>
/// <param name="Format">What the table was recognised as, in words for the user.</param>
internal sealed record ColumnPlan(string Format, IReadOnlyList<ValueColumn> Values)
{
    /// <summary>The columns that tell one series' rows from another's, such as a station's number.</summary>
    public int[] KeyColumns { get; init; } = [];

    /// <summary>
    /// The columns that are used for nothing, for the user to be told of. Null if they are not listed.
    /// </summary>
    public int[]? Unused { get; init; }

    /// <summary>Whether the first key is written only on the first row of its block, as in merged cells.</summary>
    public bool NamesBlocksOnce { get; init; }

    /// <summary>The zone of times that carry none.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>The abbreviation, such as CST, of which <see cref="Zone"/> is only the usual meaning.</summary>
    public string? AmbiguousZone { get; init; }

    /// <summary>The order to assume if no date shows it.</summary>
    public DateOrder DateOrder { get; init; }
}
