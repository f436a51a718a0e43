using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Tables;

/// <summary>
/// Finds where one table ends and another begins below it. Rows with no time start another if they hold other
/// headings, or a title that names another gauge. Remarks and the headings of a new page do not.
/// </summary>
internal sealed class StackedTables(TableLayout layout, string? timeHeading)
{
    /// <summary>This many rows after a break are looked at, to find the next table below its dated titles.</summary>
    private const int RowsAhead = 40;

    /// <summary>What starts the next table, once the rows have been read as far as one.</summary>
    public NextTable? Next { get; private set; }

    /// <summary>Gives rows up to the next table. The headings of a new page are given as comments.</summary>
    public IEnumerable<Row> RowsOfThisTable(IEnumerable<Row> rows)
    {
        using IEnumerator<Row> source = rows.GetEnumerator();
        foreach (Row row in RowsOfThisTable(new RowQueue(source)))
        {
            yield return row;
        }
    }

    /// <summary>Takes rows from a queue, and leaves those of the next table in it.</summary>
    public IEnumerable<Row> RowsOfThisTable(RowQueue queue)
    {
        Row last = layout.Sample[0];
        while (queue.Peek(0) is { } row)
        {
            if (row.Line == last.Line || IsData(row, last))
            {
                last = row;
                yield return queue.Take();
                continue;
            }

            Row[] between = RowsUpToData(queue, last);
            TableLayout? below = LayoutBelow(queue, between);
            if (below is not null && NextTableAt(below, last) is { } next)
            {
                Next = next;
                yield break;
            }

            bool isNewPage = below is not null && !ReferenceEquals(below.Headings, layout.Headings);
            int end = isNewPage ? below!.Sample[0].Line : between[^1].Line + 1;
            foreach (Row passed in Pass(queue, end, isNewPage))
            {
                yield return passed;
            }
        }
    }

    /// <summary>Nearly every row is shaped as the one before, and then its time need not be read here.</summary>
    private bool IsData(Row row, Row last)
    {
        int column = layout.Times.Columns[0];
        string time = row[column];
        bool isAlike = row.Cells.Length == last.Cells.Length && time.Length == last[column].Length && time.Length > 0;
        if (isAlike && StartsWithDigit(time) && !char.IsLower(time[^1]) && !row[0].StartsWith('#'))
        {
            return true;
        }

        return !row.IsComment && layout.Times.IsIn(row);
    }

    private Row[] RowsUpToData(RowQueue queue, Row last) =>
        [.. queue.Ahead(TableLayout.HeadLength).TakeWhile(row => !IsData(row, last))];

    /// <summary>
    /// Finds the layout of the rows after a break. With no headings of their own, they keep this table's.
    /// </summary>
    private TableLayout? LayoutBelow(RowQueue queue, Row[] between)
    {
        if (between.Any(MayBeHeadings))
        {
            TableLayout? found = LayoutFinder.Find([.. queue.Ahead(between.Length + RowsAhead)], timeHeading);
            if (found is not null && (HasTimeHeading(found) || found.Headings.SequenceEqual(layout.Headings)))
            {
                return found;
            }
        }

        if (queue.Peek(between.Length) is not { } data || between.Length == TableLayout.HeadLength)
        {
            return null;
        }

        Row[] titles = Array.FindAll(between, row =>
            !StartsWithDigit(row[layout.Times.Columns[0]]) || row.FilledCellCount == 1
        );
        return titles.Length < between.Length
            ? null
            : layout with
            {
                Titles = Array.ConvertAll(titles, row => row.Text),
                TitleLines = [.. titles.Select(row => row.Line)],
                Sample = [data],
            };
    }

    private static bool MayBeHeadings(Row row) =>
        row.FilledCellCount > 1 && row.Cells.Any(cell => cell.Any(char.IsLetter));

    private bool HasTimeHeading(TableLayout found)
    {
        string heading = found.HeadingOf(found.Times.Columns[0]);
        bool isAsBefore = heading.Length > 0 && heading == layout.HeadingOf(layout.Times.Columns[0]);
        return isAsBefore || HeadingWords.NamesTimeOrPart(heading);
    }

    private NextTable? NextTableAt(TableLayout below, Row last)
    {
        bool repeatsHeadings = !ReferenceEquals(below.Headings, layout.Headings);
        bool hasOtherColumns =
            !below.Headings.SequenceEqual(layout.Headings) || !below.Units.SequenceEqual(layout.Units);
        bool runsBack = RunsBack(last, below.Sample[0]);
        bool mayBeNamed = repeatsHeadings || runsBack || (StartsUnderTitle(layout) && StartsUnderTitle(below));
        TableNames? names = TableNames.Between(layout.Titles, below.Titles, mayBeNamed);
        bool hasOtherUnit = TableNames.StateOtherUnits(layout.Titles, below.Titles);
        bool startsAgain = repeatsHeadings && runsBack && !IsRepeated(below.Sample[0]);
        return hasOtherColumns || hasOtherUnit || startsAgain || names is not null ? new NextTable(below, names) : null;
    }

    /// <summary>Whether a bare name stands on the line just above a table's first row.</summary>
    private static bool StartsUnderTitle(TableLayout table)
    {
        bool isJustAbove = table.TitleLines.LastOrDefault(-1) == table.Sample[0].Line - 1;
        return isJustAbove && char.IsUpper(table.Titles[^1].FirstOrDefault());
    }

    /// <summary>A second download starts with a row that the first has too.</summary>
    private bool IsRepeated(Row row) =>
        layout.Sample.Any(earlier => earlier.Line < row.Line && earlier.Cells.SequenceEqual(row.Cells));

    /// <summary>Whether the step to a row goes against the way that the table has run so far.</summary>
    private bool RunsBack(Row last, Row next)
    {
        LocalDateTime?[] times =
        [
            .. new[] { layout.Sample[0], last, next }.Select(row => layout.Times.ReadInAnyOrder(row)?.Local),
        ];
        return (times[0] < times[1] && times[2] < times[1]) || (times[0] > times[1] && times[2] > times[1]);
    }

    /// <summary>
    /// Rows that head a new page are known to hold no data. Any others are left for the reader to judge.
    /// </summary>
    private IEnumerable<Row> Pass(RowQueue queue, int end, bool isNewPage)
    {
        while (queue.Peek(0)?.Line < end)
        {
            Row row = queue.Take();
            yield return isNewPage && !IsDamagedData(row) ? row.AsComment() : row;
        }
    }

    private bool IsDamagedData(Row row) =>
        StartsWithDigit(row[layout.Times.Columns[0]])
        && row.Cells.Length == layout.Width
        && !layout.Times.IsIn(row)
        && !TableHeader.IsRuler(row);

    private static bool StartsWithDigit(string cell) => cell.Length > 0 && char.IsAsciiDigit(cell[0]);

    /// <param name="Layout">Its sample starts at its first row of data, but may go on beyond its end.</param>
    /// <param name="Names">Null if no title tells it from the table above.</param>
    internal sealed record NextTable(TableLayout Layout, TableNames? Names);
}
