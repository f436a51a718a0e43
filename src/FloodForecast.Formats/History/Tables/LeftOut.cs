using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Tells the user of the parts of a table that gave no readings.</summary>
internal static class LeftOut
{
    private const int MostColumnsNamed = 20;

    public static void NoteTitles(TableSource table)
    {
        int[] lines = table.Layout.TitleLines;
        if (lines.Length > 0)
        {
            string which = lines.Length == 1 ? $"line {lines[0]} is" : $"lines {lines[0]} to {lines[^1]} are";
            table.File.Note($"{which} taken for titles, and not for readings.");
        }
    }

    /// <summary>Of a maker's columns it names only those with numbers, since the dialect may use the others.</summary>
    public static void NoteColumns(TableSource table, ColumnPlan plan)
    {
        TableLayout layout = table.Layout;
        int[] used =
        [
            .. layout.Times.Columns,
            layout.Times.ZoneColumn,
            .. plan.KeyColumns,
            .. plan.Values.Select(values => values.Column),
        ];
        int[] unused = [.. (plan.Unused ?? Enumerable.Range(0, layout.Width).Where(layout.HoldsNumbers)).Except(used)];
        int[] filled = Array.FindAll(unused, column => layout.Sample.Any(row => row[column].Length > 0));
        int[] empty = [.. unused.Except(filled).Where(column => layout.HeadingOf(column).Length > 0)];
        if (filled.Length > 0)
        {
            string advice =
                plan.Unused is not null && filled.Any(layout.HoldsNumbers) ? " --value-column asks for one." : "";
            table.File.Note($"{Columns(filled, layout)} not read as measurements.{advice}");
        }

        if (empty.Length > 0)
        {
            table.File.Note($"{Columns(empty, layout)} empty at the start, and not read.");
        }
    }

    public static void NoteRows(HistorySource file, RowCollector rows)
    {
        if (rows.SkippedRowCount > 0)
        {
            file.Note(
                $"passed over {rows.SkippedRowCount} row(s) with no time, the first on line {rows.FirstSkippedLine}."
            );
        }

        if (rows.FirstRowWithRemark is { } row)
        {
            file.Note($"words after the values are not read, such as {row.Cells[^1].Quoted()} on line {row.Line}.");
        }
    }

    /// <summary>If no series has a value they all stay, so that the user is told of each.</summary>
    public static Table WithoutEmptySeries(Table table, ColumnPlan plan, HistorySource file)
    {
        // A long table may have states such as "on" among its series. In a wide one, words are a fault.
        bool isLong = plan.KeyColumns.Length > 0;
        ILookup<bool, Series> byEmptiness = table.Series.ToLookup(series =>
            series.Values.Length == 0 && (isLong || series.Fault is null)
        );
        if (byEmptiness.Count < 2)
        {
            return table;
        }

        file.Note(
            $"left out for having no numbers: {Suggestion.List(byEmptiness[true].Select(series => series.Name))}."
        );
        return table with { Series = [.. byEmptiness[false]] };
    }

    private static string Columns(int[] columns, TableLayout layout)
    {
        string names = string.Join(
            ", ",
            columns.Take(MostColumnsNamed).Select(column => layout.NameOf(column).Quoted())
        );
        string others = columns.Length > MostColumnsNamed ? $" and {columns.Length - MostColumnsNamed} more" : "";
        return columns.Length == 1 ? $"the column {names} is" : $"the columns {names}{others} are";
    }
}
