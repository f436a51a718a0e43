using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>The TOA5 files of Campbell Scientific's loggers, whose first line names the station.</summary>
internal sealed class Toa5Dialect : ITableDialect
{
    public bool Recognises(TableSource table) =>
        table.Layout.Titles.Length > 0 && table.Layout.Titles[0].StartsWith("TOA5", StringComparison.Ordinal);

    public ColumnPlan Plan(TableSource table)
    {
        TableLayout layout = table.Layout;
        IEnumerable<int> measured = Enumerable
            .Range(0, layout.Width)
            .Where(column => layout.HeadingOf(column) is not ("" or "TIMESTAMP" or "RECORD"));
        ValueColumn[] values = [.. measured.Select(column => new ValueColumn(column, _ => Label(column, layout)))];
        return new ColumnPlan("Campbell TOA5", values);
    }

    private static SeriesLabel Label(int column, TableLayout layout)
    {
        string heading = layout.HeadingOf(column);
        string writtenUnit = layout.UnitOf(column);
        string? unit = writtenUnit.Length > 0 ? Units.Plain(writtenUnit) : HeadingUnits.In(heading);
        string station = layout.Titles[0].Split(' ').ElementAtOrDefault(1) ?? "";
        return new SeriesLabel(heading, unit, station);
    }
}
