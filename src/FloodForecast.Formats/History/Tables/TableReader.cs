using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Dialects.Plain;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Reads rows of cells as series, whether they come from text, a sheet or a list of JSON objects.</summary>
internal static class TableReader
{
    /// <summary>Every dialect. The first that recognises a table reads it, and the last takes any table.</summary>
    private static readonly ITableDialect[] Dialects =
    [
        new UsgsWaterDataDialect(),
        new UsgsRdbDialect(),
        new AquariusDialect(),
        new EnvironmentAgencyDialect(),
        new HubEauDialect(),
        new RijkswaterstaatDialect(),
        new Toa5Dialect(),
        new PegelOnlineDialect(),
        new PlainDialect(),
    ];

    /// <param name="rows">Every row from the first of the layout's sample on. They may be asked for twice.</param>
    /// <param name="likelyMark">The decimal mark that the kind of file suggests.</param>
    /// <exception cref="InputException">A row cannot be read.</exception>
    public static Table Read(TableSource table, IEnumerable<Row> rows, char likelyMark = '.')
    {
        ColumnPlan plan = Dialects.First(dialect => dialect.Recognises(table)).Plan(table);
        if (table.Layout.Times is DateColumns dates)
        {
            rows = dates.FillDates(rows);
        }

        DateOrder order = DateOrderFinder.Find(table, rows, plan.DateOrder);
        var collector = new RowCollector(table, plan, order);
        foreach (Row row in rows.Where(row => !row.IsComment))
        {
            collector.Add(row);
        }

        NoteAssumptions(table, plan, collector);
        return collector.Build(likelyMark);
    }

    private static void NoteAssumptions(TableSource table, ColumnPlan plan, RowCollector collector)
    {
        TimeColumns times = table.Layout.Times;
        if (times.Assumption is not null)
        {
            table.File.Note(times.Assumption);
        }

        if (collector.HasLocalTimes)
        {
            NoteZone(table.File, plan.Zone);
        }

        if (times.IsOneOfSeveral && times.Columns[0] < table.Layout.Headings.Length)
        {
            string heading = table.Layout.Headings[times.Columns[0]];
            table.File.Note($"of its several times, those under {heading.Quoted()} are used.");
        }

        if (collector.SkippedRowCount > 0)
        {
            table.File.Note($"passed over {collector.SkippedRowCount} row(s) with no time.");
        }
    }

    private static void NoteZone(HistorySource file, DateTimeZone? implied)
    {
        file.Note(file.Options.ZoneAssumption(implied));
        DateTimeZone? given = file.Options.Zone;
        if (given is not null && implied is not null && given.Id != implied.Id)
        {
            file.Note($"the file itself points to {implied.Id}, which --time-zone overrules.");
        }
    }
}
