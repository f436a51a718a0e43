using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Tells a remark from a damaged row of data, and says what is wrong with the latter.</summary>
internal static partial class RowFaults
{
    /// <summary>Whether a row with no readable time can be passed over without losing a reading.</summary>
    public static bool IsNotData(Row row, TableLayout layout)
    {
        string time = layout.Times.Text(row).Trim();
        if (SummaryLabel().IsMatch(row[0]))
        {
            return true;
        }

        if (time.Length == 0)
        {
            return row.Cells.All(cell => NumberCell.ValueOf(cell) is null);
        }

        bool isLoneRemark = char.IsLetter(time[0]) && row.FilledCellCount == 1;
        bool repeatsHeadings = row.Cells.SequenceEqual(layout.Headings);
        return isLoneRemark || repeatsHeadings || !time.Any(char.IsAsciiDigit);
    }

    /// <summary>Whether a row with no readable time is words, and so a footer if no data follow it.</summary>
    public static bool MayBeFooter(Row row, TableLayout layout)
    {
        bool timesStartWithDigit = char.IsAsciiDigit(layout.Sample[0][layout.Times.Columns[0]].FirstOrDefault());
        string cell = row[layout.Times.Columns[0]];
        bool hasLabel = cell.Length == 0 && layout.Sample[0][0].Any(char.IsAsciiDigit) && row[0].Any(char.IsLetter);
        return hasLabel || (timesStartWithDigit && Footer().IsMatch(cell));
    }

    public static InputException UnreadableTime(Row row, TableSource table)
    {
        Row first = table.Layout.Sample[0];
        if (first.Cells.Length > 2 && first.Cells.Skip(1).All(DateColumns.HoldsDate))
        {
            return table.File.FaultAt(
                first.Line,
                "its dates run along this row. Transpose it, so that they run down a column"
            );
        }

        string time = table.Layout.Times.Text(row);
        string zone = row[table.Layout.Times.ZoneColumn];
        string cause =
            zone.Length > 0 && Timestamp.IsDatabase(time)
                ? $"{zone.Quoted()} is not a time zone"
                : $"{time.Quoted()} is not a time such as 2026-01-31T06:00:00Z, or not like those before it";
        return table.File.FaultAt(row.Line, cause);
    }

    /// <summary>
    /// Whether a table with no headings has a word after this row's values, which does not condemn them.
    /// </summary>
    public static bool EndsInRemark(Row row, TableLayout layout) =>
        layout.Headings.Length == 0
        && row.Cells.Length == layout.Width + 1
        && row.Cells[^1].Length > 0
        && !row.Cells[^1].Any(char.IsAsciiDigit)
        && !QualityCodes.IsBad(row.Cells[^1]);

    /// <exception cref="InputException">The row has something beyond the table's last column.</exception>
    public static void RequireNoExtraCells(Row row, TableSource table)
    {
        TableLayout layout = table.Layout;
        int width = layout.Width;
        if (
            row.Cells.Length <= width
            || row.Cells.Skip(width).All(cell => cell.Length == 0)
            || EndsInRemark(row, layout)
        )
        {
            return;
        }

        string measure = layout.Headings.Length > 0 ? "the header" : "the first row";
        string advice =
            table.IsSplitAtCommas && HasPartedNumber(row, layout.Times)
                ? "A decimal comma needs ';' between the cells"
                : $"It ends in {row.Cells.Last(cell => cell.Length > 0).Quoted()}. "
                    + "Give every column a heading, and put quotes round a cell that holds the separator";
        throw table.File.FaultAt(row.Line, $"the row has {row.Cells.Length} cells and {measure} has {width}. {advice}");
    }

    /// <summary>
    /// Whether two neighbours are whole numbers, as the halves of 1,25 are, and no number has a point.
    /// </summary>
    private static bool HasPartedNumber(Row row, TimeColumns times)
    {
        string[] cells = [.. row.Cells.Where((_, column) => !times.Columns.Contains(column))];
        bool hasPoint = cells.Any(cell => cell.Contains('.') && NumberCell.ValueOf(cell) is not null);
        return !hasPoint
            && cells.Zip(cells.Skip(1)).Any(pair => IsWhole(pair.First.TrimStart('-')) && IsWhole(pair.Second));

        static bool IsWhole(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);
    }

    [GeneratedRegex(
        @"^((grand |sub)?totals?|sum(me)?|mean|average|avg|mittel(wert)?|max(imum)?|min(imum)?|count)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SummaryLabel();

    /// <summary>
    /// Matches text that starts with a word or a sign of copyright, or a count such as <c>(25 rows)</c>.
    /// </summary>
    [GeneratedRegex(@"^[\W_]*(©|\p{L}{2}|[0-9]+\)? \p{L}{4})")]
    private static partial Regex Footer();
}
