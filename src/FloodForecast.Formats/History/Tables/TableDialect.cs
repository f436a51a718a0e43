using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Which of a table's columns hold values, what each series is called, and what is implied by whoever wrote it.</summary>
/// <param name="Format">Its name, for people.</param>
internal sealed record TableDialect(string Format, IReadOnlyList<ValueColumn> Values)
{
    /// <summary>The columns that tell one series' rows from another's.</summary>
    public int[] Keys { get; init; } = [];

    /// <summary>Of times that carry none.</summary>
    public DateTimeZone? Zone { get; init; }

    public DateOrder Order { get; init; }
}

/// <param name="Describe">The series that a row's value belongs to. It is asked once for each key.</param>
internal sealed record ValueColumn(int Column, Func<Row, SeriesName> Describe)
{
    public Func<Row, bool>? IsRejected { get; init; }
}

internal sealed record SeriesName(string Name, string? Unit, string Description = "")
{
    /// <summary>The unit is only likely, so the user's comes first.</summary>
    public bool IsUnitAssumed { get; init; }

    public SeriesName Suffixed(string suffix) => this with { Name = Name + suffix };
}
