using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>What the top of a table says of the rest.</summary>
/// <param name="Titles">The lines above the data, other than its headings and units.</param>
/// <param name="Headings">By column. Empty if the table has none.</param>
/// <param name="Units">By column, from a row of units. Empty if the table has none.</param>
/// <param name="Sample">The first rows of data, of which there is at least one.</param>
internal sealed record TableLayout(string[] Titles, string[] Headings, string[] Units, TimeColumns Times, Row[] Sample)
{
    /// <summary>The data must begin within this many lines.</summary>
    public const int HeadLength = 1000;

    /// <summary>The line that each of the titles is on.</summary>
    public int[] TitleLines { get; init; } = [];

    /// <summary>Columns that may say which series a row is of, but hold no readings.</summary>
    public int[] Asides { get; init; } = [];

    /// <summary>Whether its rows were made from a column for each hour, day or month, and so are in no order.</summary>
    public bool IsUnfolded { get; init; }

    /// <summary>How many cells a row should have.</summary>
    public int Width => Headings.Length > 0 ? Headings.Length : Sample[0].Cells.Length;

    /// <summary>Gives a column's heading, which is empty if it has none.</summary>
    public string HeadingOf(int column) => Headings.ElementAtOrDefault(column) ?? "";

    /// <summary>Gives a column's heading for a message, or its number if it has none.</summary>
    public string NameOf(int column) => HeadingOf(column) is "" ? $"column {column + 1}" : HeadingOf(column);

    /// <summary>Gives a column's cells in the sample.</summary>
    public string[] CellsOf(int column) => Array.ConvertAll(Sample, row => row[column]);

    /// <summary>Whether a column of the sample holds a number, with or without its unit.</summary>
    public bool HoldsNumbers(int column) =>
        Sample.Any(row =>
            NumberCell.ValueOf(row[column]) is not null || NumberCell.TrySplitUnit(row[column], out _, out _)
        );

    /// <summary>Whether a column of the sample holds something, and none of it is a number.</summary>
    public bool HoldsWords(int column) =>
        Sample.Any(row => !NumberCell.IsMissing(row[column])) && !HoldsNumbers(column);

    /// <summary>Gives a column's cell in the row of units, which is empty if it has none.</summary>
    public string UnitOf(int column) => Units.ElementAtOrDefault(column) ?? "";

    /// <summary>
    /// Finds the column with the first of some headings that the table has, or gives <see cref="Row.NoColumn"/>. Case
    /// does not matter, and a space is the same as an underscore.
    /// </summary>
    public int Column(params string[] names)
    {
        foreach (string name in names)
        {
            int column = Array.FindIndex(Headings, heading => AreSame(heading, name));
            if (column >= 0)
            {
                return column;
            }
        }

        return Row.NoColumn;
    }

    /// <summary>Whether the table has any of some headings.</summary>
    public bool HasColumn(params string[] names) => Column(names) != Row.NoColumn;

    /// <summary>Finds what a title gives after a label, as in <c>Unit: cm</c>. Null if none has the label.</summary>
    /// <param name="label">A regular expression, which matches in any case.</param>
    public string? TitleAfter(string label) =>
        FindInTitles($@"(?<![a-z])(?:{label})\s*[:=]?\s*(?<found>.+)", RegexOptions.IgnoreCase)?.Trim();

    /// <summary>Gives the first text in any title that a regular expression captures as <c>found</c>.</summary>
    public string? FindInTitles(string pattern, RegexOptions options = RegexOptions.None) =>
        Titles
            .Select(title => Regex.Match(title, pattern, options).Groups["found"].Value)
            .FirstOrDefault(found => found.Length > 0);

    private static bool AreSame(string heading, string name) =>
        heading.Replace(' ', '_').Equals(name.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase);
}
