using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>
/// Joins headings that run down several rows, such as a station over its quantity over its statistic. They are known
/// by the heading of the times, which is in a higher row than the last.
/// </summary>
internal static partial class StackedHeadings
{
    private const int MostRows = 5;

    /// <param name="rows">The rows above the data that could be headings.</param>
    /// <returns>Null if the headings are in one row, with or without a row of units.</returns>
    public static TableHeader? HeaderOf(Row[] rows, Row data)
    {
        if (rows.Length < 2 || rows[^1][0].Length > 0 || !DateColumns.HoldsDate(data[0]))
        {
            return null;
        }

        Row[] near = [.. rows.TakeLast(MostRows).Reverse().TakeWhile(row => IsAsWide(row, data)).Reverse()];
        int top = Array.FindIndex(near, row => HeadingWords.NamesTime(row[0]));
        if (top < 0)
        {
            return null;
        }

        Row[] stack = near[top..];
        Row? units = stack.Skip(1).FirstOrDefault(row => TableHeader.IsUnitRow(row, headings: stack[0]));
        Row[] words = Array.FindAll(stack, row => row != units);
        if (words.Length < 2)
        {
            return null;
        }

        IEnumerable<int> columns = Enumerable.Range(0, stack.Max(row => row.Cells.Length));
        return new TableHeader([.. columns.Select(column => HeadingOf(column, words))], units?.Cells ?? [], stack);
    }

    /// <summary>A row of data may end in a remark, which has no cell in the higher rows.</summary>
    private static bool IsAsWide(Row row, Row data) =>
        row.Cells.Length >= data.Cells.Length - 1
        && !row.Cells.Any(cell => cell.Contains(' ') && Timestamp.IsDatabase(cell));

    /// <summary>A unit in brackets is moved to the end, where it is looked for.</summary>
    private static string HeadingOf(int column, Row[] rows)
    {
        IEnumerable<string> parts = Enumerable.Range(0, rows.Length).Select(i => CellOver(column, rows, i));
        string heading = string.Join(' ', parts.Where(part => part.Length > 0 && !VariableCode().IsMatch(part)));
        Match unit = Brackets().Match(heading);
        if (!unit.Success)
        {
            return heading;
        }

        string withoutUnit = heading.Remove(unit.Index, unit.Length);
        return QualityCodes.IsHeading(withoutUnit) ? withoutUnit : withoutUnit + unit.Value;
    }

    /// <summary>A merged cell has its text in its first column only, and spans the headings under it.</summary>
    private static string CellOver(int column, Row[] rows, int index)
    {
        bool hasNoneAbove = rows[..(index + 1)].All(row => row[column].Length == 0);
        bool hasOneBelow = rows[(index + 1)..].Any(row => row[column].Length > 0);
        if (!hasNoneAbove || !hasOneBelow)
        {
            return rows[index][column];
        }

        return rows[index].Cells.Take(column).Skip(1).LastOrDefault(cell => cell.Length > 0) ?? "";
    }

    /// <summary>Matches a code such as 100.00, which says no more than the name under it.</summary>
    [GeneratedRegex(@"^[0-9]+\.[0-9]+$")]
    private static partial Regex VariableCode();

    [GeneratedRegex(@" ?[(\[][^()\[\]]+[)\]]", RegexOptions.RightToLeft)]
    private static partial Regex Brackets();
}
