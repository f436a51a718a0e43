using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>The headings and units above a table's data. Either is empty if the table has none.</summary>
/// <param name="Rows">The rows that they were taken from. Every other row above the data is a title.</param>
internal sealed partial record TableHeader(string[] Headings, string[] Units, Row[] Rows)
{
    /// <summary>A TOA5 file has a title, headings, units, and a row that says how each value was sampled.</summary>
    private const int Toa5HeaderRows = 4;

    private const int MostDigitsOfFirstRowNumber = 3;

    /// <summary>Headings are looked for this many rows above the data, and no further.</summary>
    private const int MostRowsAboveData = 100;

    /// <summary>This many rows of one width that are labels and their values make a list, and not headings.</summary>
    private const int ShortestList = 3;

    /// <summary>Finds the header by trying each kind in turn.</summary>
    /// <param name="firstData">The index of the first row of data.</param>
    public static TableHeader Above(Row[] head, int firstData)
    {
        Row[] above = head[Math.Max(0, firstData - MostRowsAboveData)..firstData];
        Row data = head[firstData];
        return OfNumberedRows(above, data)
            ?? OfToa5(above)
            ?? ChannelList.HeaderOf(above, data)
            ?? InRowsOrComment(above, data)
            ?? new TableHeader([], [], []);
    }

    /// <summary>Whether a row names a unit, and has no more cells than the headings above it.</summary>
    public static bool IsUnitRow(Row row, Row headings) =>
        headings.FilledCellCount >= Math.Max(2, row.FilledCellCount)
        && row.Cells.Any(cell => Text.Units.IsKnown(Text.Units.Plain(cell)));

    /// <summary>Loggers number their rows under the heading '#', which makes the headings look a comment.</summary>
    private static TableHeader? OfNumberedRows(Row[] above, Row data)
    {
        if (above.Length == 0)
        {
            return null;
        }

        Row last = above[^1];
        bool isNumbered = data[0].Length <= MostDigitsOfFirstRowNumber && data[0].All(char.IsAsciiDigit);
        bool isHeader = last[0] == "#" && last.Cells.Length == data.Cells.Length;
        return isNumbered && isHeader ? new TableHeader(last.Cells, [], [last]) : null;
    }

    private static TableHeader? OfToa5(Row[] above)
    {
        int title = Array.FindLastIndex(above, row => row[0] == "TOA5");
        if (title < 0 || above.Length - title < Toa5HeaderRows)
        {
            return null;
        }

        Row[] rows = above[(title + 1)..(title + Toa5HeaderRows)];
        return new TableHeader(rows[0].Cells, rows[1].Cells, rows);
    }

    /// <summary>An ordinary row is preferred to a comment, unless only the comment names a time.</summary>
    private static TableHeader? InRowsOrComment(Row[] above, Row data)
    {
        TableHeader? inRows = InOrdinaryRows(above, data);
        if (inRows is not null && inRows.Headings.Any(HeadingWords.NamesTimeOrPart))
        {
            return inRows;
        }

        TableHeader? inComment = InComment(above, data);
        bool isCommentBetter = inComment is not null && inComment.Headings.Any(HeadingWords.NamesTimeOrPart);
        bool isRowBetter = inRows is not null && inRows.Headings.Length > data.Cells.Length;
        return isCommentBetter && !isRowBetter ? inComment : inRows ?? inComment;
    }

    /// <summary>The headings are the last row above the data, or the last but one if the last holds units.</summary>
    private static TableHeader? InOrdinaryRows(Row[] above, Row data)
    {
        Row[] rows = Array.FindAll(above, CouldBeHeadings);
        if (StackedHeadings.HeaderOf(rows, data) is { } stacked)
        {
            return stacked;
        }

        if (rows.Length >= 2 && IsUnitRow(rows[^1], headings: rows[^2]) && !EndsInTitle(rows[..^1], data))
        {
            return new TableHeader(DistinctHeadings(rows[..^1]), rows[^1].Cells, rows[^2..]);
        }

        if (rows.Length == 0 || EndsInTitle(rows, data))
        {
            return null;
        }

        return new TableHeader(WithClockHeading(DistinctHeadings(rows), data), [], [rows[^1]]);
    }

    /// <summary>
    /// A comment holds the headings if it has one for each cell, and either names a time or is just above the data.
    /// </summary>
    private static TableHeader? InComment(Row[] above, Row data)
    {
        foreach (Row comment in Enumerable.Reverse(above).TakeWhile(row => row.IsComment))
        {
            string[] headings = [.. comment.Cells.Where(cell => cell != "#")];
            if (headings.Length != data.Cells.Length)
            {
                continue;
            }

            headings[0] = headings[0].TrimStart('#', ' ');
            bool namesTime = HeadingWords.NamesTimeOrPart(headings[0]) && !IsLabel(headings[0]);
            if ((namesTime || comment == above[^1]) && !headings.Any(IsWrittenDate))
            {
                return new TableHeader(headings, [], [comment]);
            }
        }

        return null;
    }

    private static bool CouldBeHeadings(Row row) =>
        !row.IsComment && row.Cells.Length > 1 && !IsRuler(row) && !IsPaddedTitle(row);

    /// <summary>A spreadsheet gives a line of text as many cells as its widest row has.</summary>
    private static bool IsPaddedTitle(Row row) =>
        row.FilledCellCount == 1 && row[0].Length > 0 && !HeadingWords.NamesTimeOrPart(row[0]);

    /// <summary>Whether it is a line of dashes, or the column widths of an RDB file.</summary>
    public static bool IsRuler(Row row) => Ruler().IsMatch(row.Text);

    /// <summary>Whether the last of some rows states a fact, as <c>Altitude:;512</c> does, and heads nothing.</summary>
    private static bool EndsInTitle(Row[] rows, Row data)
    {
        Row row = rows[^1];
        int width = row.Cells.Length;
        if (row.Cells.Any(cell => IsWrittenDate(cell) || cell.StartsWith('=')))
        {
            return true;
        }

        if (row.Cells.Any(HeadingWords.NamesTimeOrPart))
        {
            return false;
        }

        bool fitsData = width == data.Cells.Length;
        if (IsLabel(row[0]))
        {
            return !fitsData || (width == 2 && !HeadingWords.NamesSeries(row[0].TrimEnd(':', ' ')));
        }

        bool holdsNumber = row.Cells.Any(cell => NumberCell.ValueOf(cell) is not null);
        bool endsList = rows.Length >= ShortestList && rows[^ShortestList..].All(one => one.Cells.Length == width);
        return fitsData
            ? endsList && holdsNumber && width == 2
            : endsList || (holdsNumber && width < data.Cells.Length);
    }

    private static bool IsLabel(string cell) => cell.EndsWith(':');

    /// <summary>Digits alone may be a station's number.</summary>
    private static bool IsWrittenDate(string cell) => !cell.All(char.IsAsciiDigit) && Timestamp.IsDatabase(cell);

    /// <summary>One heading may stand over a date and its clock, where the separator has parted them.</summary>
    private static string[] WithClockHeading(string[] headings, Row data)
    {
        bool lacksOne = headings.Length == data.Cells.Length - 1 && !HeadingWords.NamesTime(headings[1]);
        bool isTimeParted = DateColumns.HoldsDateAlone(data[0]) && ClockColumn.HoldsClock(data[1]);
        return lacksOne && isTimeParted ? [headings[0], "", .. headings[1..]] : headings;
    }

    /// <summary>
    /// Gives the cells of the last row. If it repeats a heading, each is led by its station from the row above.
    /// </summary>
    private static string[] DistinctHeadings(Row[] rows)
    {
        string[] headings = Array.ConvertAll(rows[^1].Cells, WithoutApostrophes);
        int distinctCount = headings.Where(cell => cell.Length > 0).Distinct().Count();
        if (rows.Length == 1 || distinctCount == rows[^1].FilledCellCount)
        {
            return headings;
        }

        // The first cell of the row of stations is a label, unless each station has its own first column.
        int labelCount = headings.AsSpan(1).Contains(headings[0]) ? 0 : 1;
        return [.. headings.Select((heading, column) => $"{StationOver(column)} {heading}".Trim())];

        // A merged cell has its text in its first column only.
        string? StationOver(int column) =>
            rows[^2].Cells.Take(column + 1).Skip(labelCount).LastOrDefault(name => name.Length > 0);
    }

    private static string WithoutApostrophes(string cell) => cell is ['\'', .., '\''] ? cell[1..^1] : cell;

    /// <summary>Matches <c>---- ----</c> and <c>5s 20d 14n</c>.</summary>
    [GeneratedRegex("^([-=: ]+|([0-9]+[sdn] ?)+)$")]
    private static partial Regex Ruler();
}
