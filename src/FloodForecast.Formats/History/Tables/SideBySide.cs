using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Parts tables that stand side by side, each with its own column of times.</summary>
internal static class SideBySide
{
    /// <returns>Nothing if the table is one.</returns>
    public static TableRows[] Split(TableSource table, IEnumerable<Row> rows)
    {
        TableLayout layout = table.Layout;
        int[] times = TimeColumnsOf(layout);
        if (times.Length < 2 || !times.Intersect(layout.Times.Columns).Any())
        {
            return [];
        }

        int[][] parts = WithTimesFirst(layout, times);
        if (!AllHoldValues(layout, parts))
        {
            parts = WithTimesLast(layout, times);
        }

        if (!AllHoldValues(layout, parts))
        {
            return [];
        }

        int[] shared = [.. Enumerable.Range(0, parts[0][0])];
        return [.. parts.Select(part => Cut(table, rows, shared, part))];
    }

    /// <summary>The columns before the first times are of all the tables, unless each has its own.</summary>
    private static int[][] WithTimesFirst(TableLayout layout, int[] times)
    {
        int lead = times[0];
        bool hasOwnLead = times.All(time =>
            Enumerable.Range(1, lead).All(back => AreAlike(layout, time - back, lead - back))
        );
        return Between([.. times.Select(time => hasOwnLead ? time - lead : time), layout.Width]);
    }

    private static int[][] WithTimesLast(TableLayout layout, int[] times)
    {
        int span = layout.Times.Columns.Length;
        return Between([0, .. times[..^1].Select(time => time + span), layout.Width]);
    }

    private static int[][] Between(int[] edges) =>
        [.. edges.Zip(edges.Skip(1), (start, end) => Enumerable.Range(start, Math.Max(0, end - start)).ToArray())];

    private static bool AllHoldValues(TableLayout layout, int[][] parts) =>
        parts.All(part => part.Any(column => HoldsValues(layout, column)));

    /// <summary>The tables may share one column of dates, and each have only its clock.</summary>
    private static int[] TimeColumnsOf(TableLayout layout)
    {
        int[] columns =
        [
            .. Enumerable.Range(0, layout.Width).Where(i => !HeadingWords.NamesOtherTime(layout.HeadingOf(i))),
        ];
        if (layout.Times is not DateColumns dates)
        {
            return Array.FindAll(columns, column => IsCountedAlike(layout, column));
        }

        int[] dated = Array.FindAll(columns, column => HoldsDates(layout, column));
        if (dated.Length > 1 || dates.Clock is null)
        {
            return dated;
        }

        return Array.FindAll(columns, column =>
            column > dates.Date && ClockColumn.HoldsClock(FirstCell(layout, column))
        );
    }

    /// <summary>Whether a column, taken alone, holds times of the same kind as the table's.</summary>
    private static bool IsCountedAlike(TableLayout layout, int column)
    {
        if (layout.Times is DatePartColumns)
        {
            return layout.Headings.Length > 0 && AreAlike(layout, column, layout.Times.Columns[0]);
        }

        var alone = new Row(layout.Sample[0].Line, [FirstCell(layout, column)]);
        return TimeColumnFinder.Find([layout.HeadingOf(column)], alone)?.GetType() == layout.Times.GetType();
    }

    private static string FirstCell(TableLayout layout, int column) =>
        layout.Sample.Select(row => row[column]).FirstOrDefault(cell => cell.Length > 0, "");

    private static bool HoldsDates(TableLayout layout, int column)
    {
        string first = FirstCell(layout, column);
        bool mayBeNumber = first.All(char.IsAsciiDigit) && !HeadingWords.NamesTime(layout.HeadingOf(column));
        return !mayBeNumber && DateColumns.HoldsDate(first) && !ClockColumn.HoldsClock(first);
    }

    private static bool HoldsValues(TableLayout layout, int column)
    {
        string heading = layout.HeadingOf(column);
        return layout.HoldsNumbers(column)
            && !HeadingWords.NamesTime(heading)
            && !ColumnKinds.IsHeadedAsNoMeasurement(heading);
    }

    /// <summary>A program that wants each heading once writes the second as <c>Time.1</c> or <c>Time_2</c>.</summary>
    private static bool AreAlike(TableLayout layout, int one, int other)
    {
        return Stem(one) == Stem(other);

        string Stem(int column) => layout.HeadingOf(column).TrimEnd("0123456789._ ".ToCharArray());
    }

    private static TableRows Cut(TableSource table, IEnumerable<Row> rows, int[] shared, int[] own)
    {
        TableLayout whole = table.Layout;
        int[] columns = [.. shared, .. own];
        string[] headings = whole.Headings.Length == 0 ? [] : Array.ConvertAll(columns, whole.HeadingOf);
        Row[] sample = [.. Narrowed(whole.Sample)];
        TimeColumns times = TimeColumnFinder.Find(headings, sample, index: 0, timeHeading: null)
            ?? throw table.File.FaultAt(sample[0].Line, $"the table at column {own[0] + 1} starts with no time");
        var layout = new TableLayout(whole.Titles, headings, Array.ConvertAll(columns, whole.UnitOf), times, sample);
        return new TableRows(table with { Layout = layout }, Narrowed(rows));

        IEnumerable<Row> Narrowed(IEnumerable<Row> wide) =>
            wide.Where(row => !row.IsComment && own.Any(column => !NumberCell.IsMissing(row[column])))
                .Select(row => new Row(row.Line, Array.ConvertAll(columns, column => row[column])));
    }
}
