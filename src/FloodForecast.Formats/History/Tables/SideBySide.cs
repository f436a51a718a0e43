using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Parts tables that stand side by side, each with its own column of times before its values.</summary>
internal static class SideBySide
{
    /// <returns>Nothing if the table is one.</returns>
    public static TableRows[] Split(TableSource table, IEnumerable<Row> rows)
    {
        TableLayout layout = table.Layout;
        int[] times = TimeColumnsOf(layout);
        if (times.Length < 2 || !times.Contains(layout.Times.Columns[0]))
        {
            return [];
        }

        // The columns before the first times are of all the tables, unless each has its own.
        int lead = times[0];
        bool hasOwnLead = times.All(time =>
            Enumerable.Range(1, lead).All(back => AreAlike(layout, time - back, lead - back))
        );
        int[] starts = [.. times.Select(time => hasOwnLead ? time - lead : time), layout.Width];
        int[] shared = hasOwnLead ? [] : [.. Enumerable.Range(0, lead)];
        int[][] parts = [.. starts.Zip(starts.Skip(1), (start, end) => Enumerable.Range(start, end - start).ToArray())];
        if (!parts.All(part => part.Any(column => HoldsValues(layout, column))))
        {
            return [];
        }

        return [.. parts.Select(part => Cut(table, rows, shared, part))];
    }

    private static int[] TimeColumnsOf(TableLayout layout)
    {
        IEnumerable<int> columns = Enumerable.Range(0, layout.Width);
        if (layout.Times is not DateColumns)
        {
            int first = layout.Times.Columns[0];
            return layout.Headings.Length == 0 ? [] : [.. columns.Where(column => AreAlike(layout, column, first))];
        }

        return
        [
            .. columns.Where(column =>
                HoldsDates(layout, column) && !HeadingWords.NamesOtherTime(layout.HeadingOf(column))
            ),
        ];
    }

    private static bool HoldsDates(TableLayout layout, int column)
    {
        string first = layout.Sample.Select(row => row[column]).FirstOrDefault(cell => cell.Length > 0, "");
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
