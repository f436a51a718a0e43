using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>Finds where a table's data begin, below whatever titles and headings it has.</summary>
internal static partial class LayoutFinder
{
    /// <summary>This many rows after a possible first row are looked at, to see that the data go on.</summary>
    private const int RowsAhead = 4;

    /// <summary>This many of those may be remarks or footers.</summary>
    private const int OddRowsAllowed = 2;

    /// <summary>
    /// A list of dated facts above the data, such as of a gauge's datums, has at most this many rows.
    /// </summary>
    private const int LongestDatedList = 12;

    /// <summary>
    /// A table with this many times the rows of a short one above it is the data, and the other a list.
    /// </summary>
    private const int DataToListRatio = 10;

    /// <param name="head">The first rows of the table.</param>
    /// <param name="timeHeading">The heading of the times, if the user has named one.</param>
    /// <returns>Null if no row holds both a time and something else.</returns>
    public static TableLayout? Find(Row[] head, string? timeHeading = null)
    {
        Block? block = FirstBlock(head, from: 0, timeHeading);
        if (block is null)
        {
            return null;
        }

        while (FirstBlock(head, block.End, timeHeading) is { } next && IsPreamble(block, next))
        {
            block = next;
        }

        return block.Layout;
    }

    private static Block? FirstBlock(Row[] head, int from, string? timeHeading)
    {
        // The headings of one block are never those of the next.
        Row[] rest = head[from..];
        for (int i = 0; i < rest.Length; i++)
        {
            if (!CouldBeData(rest[i]))
            {
                continue;
            }

            TimeColumns? times = TimeColumnFinder.Find(TableHeader.Above(rest, i).Headings, rest, i, timeHeading);
            if (times is not null && StartsData(rest, i, times))
            {
                int length = 1 + rest.Skip(i + 1).TakeWhile(row => row.IsComment || times.IsIn(row)).Count();
                TableLayout layout = LayoutFrom(head, from, from + i, times);
                return new Block(layout, rest[i..(i + length)], End: from + i + length);
            }
        }

        return null;
    }

    /// <summary>Whether dated rows only tell of the table after them, as a log or a list of datums does.</summary>
    private static bool IsPreamble(Block block, Block next)
    {
        TableLayout layout = block.Layout;
        bool isSameTable = next.Layout.Headings.SequenceEqual(layout.Headings) && layout.Headings.Length > 0;
        bool isInterrupted = next.Layout.Headings.Length == 0 && HaveOneShape(block, next);
        if (isSameTable || isInterrupted)
        {
            return false;
        }

        if (!block.Rows.Any(row => HoldsNumberBesideTime(row, layout.Times)))
        {
            return next.Rows.Any(row => HoldsNumberBesideTime(row, next.Layout.Times));
        }

        if (DescribesStation(block, next))
        {
            return true;
        }

        bool isHeadedAsData = layout.Headings.Any(HeadingWords.NamesTimeOrPart) && !layout.HeadingOf(0).EndsWith(':');
        bool isDwarfed = next.Rows.Length >= DataToListRatio * block.Rows.Length && !HaveOneShape(block, next);
        bool isLabelled = !isHeadedAsData && (!HaveOneShape(block, next) || layout.Headings.Length == 0);
        return block.Rows.Length <= LongestDatedList && (isLabelled || (isDwarfed && !HasStationTitle(layout)));
    }

    /// <summary>Whether a few rows say where a station has stood, or one row says what period the data cover.</summary>
    private static bool DescribesStation(Block block, Block next)
    {
        bool hasPlace = HasCoordinates(block) && !HasCoordinates(next);
        bool hasPeriod = block.Layout.Times.IsOneOfSeveral;
        if (block.Rows.Length == 1)
        {
            return hasPlace || (hasPeriod && next.Rows.Length > 1);
        }

        return hasPlace && hasPeriod && block.Rows.Length <= LongestDatedList;

        static bool HasCoordinates(Block one) => one.Layout.Headings.Any(HeadingWords.NamesCoordinate);
    }

    private static bool HasStationTitle(TableLayout layout) =>
        layout.Titles.Length > 0 && TitleLine.Of(layout.Titles[^1]).NamesSeries;

    /// <summary>
    /// Whether their rows have their times in the same columns, and both with a clock or both without.
    /// </summary>
    private static bool HaveOneShape(Block one, Block other)
    {
        bool haveSameColumns = one.Layout.Times.Columns.SequenceEqual(other.Layout.Times.Columns);
        return haveSameColumns && HasClock(one) == HasClock(other);

        static bool HasClock(Block block) => block.Layout.Times.Text(block.Rows[0]).Contains(':');
    }

    private static bool HoldsNumberBesideTime(Row row, TimeColumns times) =>
        row
            .Cells.Where((_, column) => !times.Columns.Contains(column))
            .Any(cell => NumberCell.ValueOf(cell) is not null || NumberCell.TrySplitUnit(cell, out _, out _));

    private static bool CouldBeData(Row row) =>
        !row.IsComment && row.Cells.Length >= 2 && row.Cells.Any(cell => cell.Any(char.IsAsciiDigit));

    /// <summary>A title may hold a date too, but the rows after it do not hold theirs in the same way.</summary>
    private static bool StartsData(Row[] head, int index, TimeColumns times)
    {
        Row row = head[index];
        if (!HasMoreThanTime(row, times))
        {
            return false;
        }

        Row[] next = [.. head.Skip(index + 1).Where(one => !one.IsComment).Take(RowsAhead)];
        if (next.Length == 0)
        {
            return true;
        }

        int oddRows = next.Count(one => !times.Text(one).Any(char.IsAsciiDigit) || !HasMoreThanTime(one, times));
        bool nextStartsAlike = StartsWithDigit(times.Text(next[0])) == StartsWithDigit(times.Text(row));
        bool dataGoOn = oddRows <= OddRowsAllowed && nextStartsAlike;
        return (dataGoOn || IsHeadedAsTime(head, index, times)) && !IsDatedTitle(row, times);
    }

    /// <summary>A table may be as short as one row, if its heading says that it holds times.</summary>
    private static bool IsHeadedAsTime(Row[] head, int index, TimeColumns times)
    {
        TableHeader header = TableHeader.Above(head, index);
        Row? above = head[..index]
            .LastOrDefault(row => row.FilledCellCount > 1 && !row.IsComment && !TableHeader.IsRuler(row));
        bool isJustBelow = header.Rows.Length > 0 && header.Rows[^1] == above;
        string heading = header.Headings.ElementAtOrDefault(times.Columns[0]) ?? "";
        return isJustBelow
            && times is not ElapsedColumn
            && HeadingWords.NamesTime(heading)
            && HoldsNumberBesideTime(head[index], times);
    }

    private static bool HasMoreThanTime(Row row, TimeColumns times) => row.Cells.Length > times.Columns.Length;

    private static bool StartsWithDigit(string time) => char.IsAsciiDigit(time.FirstOrDefault(char.IsLetterOrDigit));

    /// <summary>Whether a row is a label and its date, as in <c>From;2020-01-01</c>, with nothing beside.</summary>
    private static bool IsDatedTitle(Row row, TimeColumns times)
    {
        bool startsWithLabel = !row[0].Any(char.IsAsciiDigit) && !NumberCell.IsMissing(row[0]);
        return startsWithLabel && times.Columns[0] == 1 && row.Cells.Skip(2).All(cell => cell.Length == 0);
    }

    private static TableLayout LayoutFrom(Row[] head, int from, int firstDated, TimeColumns times)
    {
        // A first row with a broken date is a fault in the data, and not the headings.
        int first = firstDated;
        while (first > from && HasBrokenDate(head[first - 1], head[firstDated], times))
        {
            first--;
        }

        TableHeader header = TableHeader.Above(head[from..], first - from);
        Row[] sample = [.. head[first..].Where(row => !row.IsComment)];
        Row[] titles = [.. head[..first].Except(header.Rows).Where(row => row.IsComment || !TableHeader.IsRuler(row))];
        int width = WidthWithoutRemarks(header.Headings, sample);
        string[] texts =
        [
            .. titles.Select(row => row.Text),
            .. header.Headings[width..].Where(cell => cell.Length > 0),
        ];
        return new TableLayout(texts, header.Headings[..width], header.Units, times, sample)
        {
            TitleLines = Array.ConvertAll(titles, row => row.Line),
        };
    }

    /// <summary>The row of headings may go on, beyond the data, with remarks such as <c>Station: 12</c>.</summary>
    private static int WidthWithoutRemarks(string[] headings, Row[] sample)
    {
        int dataWidth = sample.Max(row => row.Cells.Length);
        bool hasRemarks = headings.Skip(dataWidth).Any(heading => heading.Contains(": ", StringComparison.Ordinal));
        return hasRemarks ? dataWidth : headings.Length;
    }

    private static bool HasBrokenDate(Row row, Row soundRow, TimeColumns times) =>
        row.Cells.Length == soundRow.Cells.Length && StartOfDate().IsMatch(row[times.Columns[0]]);

    [GeneratedRegex("^[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]")]
    private static partial Regex StartOfDate();

    /// <summary>A run of rows with times.</summary>
    /// <param name="End">The index of the row after it.</param>
    private sealed record Block(TableLayout Layout, Row[] Rows, int End);
}
