using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Dialects.Plain;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Reads rows of cells as series, whether they come from text, a sheet or a list of JSON objects.</summary>
internal sealed class TableReader
{
    private const int MostTables = 5000;

    /// <summary>
    /// Every maker's dialect. The first that recognises a table reads it, and else it is a plain one.
    /// </summary>
    private static readonly ITableDialect[] Dialects =
    [
        new UsgsWaterDataDialect(),
        new UsgsRdbDialect(),
        new AquariusDialect(),
        new EnvironmentAgencyDialect(),
        new HubEauDialect(),
        new RijkswaterstaatDialect(),
        new HidrowebDialect(),
        new Toa5Dialect(),
        new PegelOnlineDialect(),
    ];

    private readonly char _likelyMark;

    /// <summary>The order of day and month in the tables so far, which serves a later one that shows none.</summary>
    private DateOrder _order;

    private TableReader(char likelyMark) => _likelyMark = likelyMark;

    /// <summary>Reads a table, and any that stand beside it or below it.</summary>
    /// <param name="rows">
    /// Every row from the first of the layout's sample on. They may be asked for several times.
    /// </param>
    /// <param name="likelyMark">The decimal mark that the kind of file suggests.</param>
    /// <exception cref="InputException">A row cannot be read.</exception>
    public static Table Read(TableSource table, IEnumerable<Row> rows, char likelyMark = '.')
    {
        var reader = new TableReader(likelyMark);
        var stack = new StackedTables(table.Layout, table.File.Options.TimeColumn);
        LeftOut.NoteTitles(table);
        Table first = reader.ReadSideBySide(table, stack.RowsOfThisTable(rows), rowsOfFile: rows);
        return stack.Next is null ? first : reader.ReadStacked(table, first, stack.Next, rows);
    }

    private static ITableDialect? DialectOf(TableSource table) =>
        Dialects.FirstOrDefault(dialect => dialect.Recognises(table));

    /// <summary>
    /// Takes remarks, footers and the tables below out of the sample, so that they sway no judgement.
    /// </summary>
    private static TableSource WithOwnSample(TableSource table, IEnumerable<Row> rows)
    {
        TableLayout layout = table.Layout;
        IEnumerable<Row> data = rows.Take(TableLayout.HeadLength)
            .Skip(1)
            .Where(row => !row.IsComment && layout.Times.IsIn(row));
        return table with { Layout = layout with { Sample = [layout.Sample[0], .. data] } };
    }

    /// <summary>The file is gone through once more, and each table below the first is held while it is read.</summary>
    private Table ReadStacked(TableSource top, Table first, StackedTables.NextTable second, IEnumerable<Row> rows)
    {
        string firstName = second.Names?.Upper ?? "";
        var group = new TableGroup();
        group.Add(first, firstName, "table 1");

        using IEnumerator<Row> source = rows.GetEnumerator();
        var queue = new RowQueue(source);
        string name = firstName;
        for (StackedTables.NextTable? next = second; next is not null; )
        {
            if (group.Count == MostTables)
            {
                throw top.File.FaultAt(next.Layout.Sample[0].Line, $"the file has more than {MostTables} tables");
            }

            queue.SkipTo(next.Layout.Sample[0].Line);
            var stack = new StackedTables(next.Layout, top.File.Options.TimeColumn);
            Row[] own = [.. stack.RowsOfThisTable(queue)];
            string[] titles = TableNames.WithInherited(next.Layout.Titles, top.Layout.Titles, firstName);
            TableSource table = top with { Layout = next.Layout with { Titles = titles } };
            name = next.Names?.Lower ?? name;
            group.Add(ReadSideBySide(table, own, rowsOfFile: own), name, $"table {group.Count + 1}");
            next = stack.Next;
        }

        top.File.Note($"it holds {group.Count} tables, one below another.");
        return group.AsOne();
    }

    private Table ReadSideBySide(TableSource table, IEnumerable<Row> rows, IEnumerable<Row> rowsOfFile)
    {
        table = WithOwnSample(table, rows);
        bool mayBeSeveral = DialectOf(table) is null && table.File.Options.TimeColumn is null;
        TableRows[] parts = mayBeSeveral ? SideBySide.Split(table, rows) : [];
        if (parts.Length == 0)
        {
            return ReadOne(table, rows, rowsOfFile);
        }

        var group = new TableGroup();
        foreach (TableRows part in parts)
        {
            string place = $"table {group.Count + 1}";
            group.Add(ReadOne(part.Table, part.Rows, part.Rows), name: place, place);
        }

        table.File.Note($"it holds {group.Count} tables side by side, each with its own times.");
        return group.AsOne();
    }

    /// <param name="rowsOfFile">The rows in which a date may settle the order of day and month.</param>
    private Table ReadOne(TableSource table, IEnumerable<Row> rows, IEnumerable<Row> rowsOfFile)
    {
        if (table.Layout.Times is DateColumns dates)
        {
            rows = dates.FillDates(rows);
        }

        if (FoldedTable.Of(table) is { } folded)
        {
            DateOrder orderOfRows = FindOrder(table, rowsOfFile, folded.OrderOfMonths());
            (table, rows) = folded.Unfold(rows, orderOfRows);
        }

        ColumnPlan? makersPlan = DialectOf(table)?.Plan(table);
        DateOrder order = FindOrder(table, rowsOfFile, makersPlan?.DateOrder ?? DateOrder.Unknown);
        ColumnPlan plan = makersPlan ?? PlainDialect.Plan(table, new RowSurvey(table.Layout, rows, order));
        var collector = new RowCollector(table, plan, order);
        foreach (Row row in rows)
        {
            collector.Add(row);
        }

        NoteAssumptions(table, plan, collector);
        LeftOut.NoteColumns(table, plan);
        LeftOut.NoteRows(table.File, collector);
        Table read = collector.Build(_likelyMark);
        return makersPlan is null ? LeftOut.WithoutEmptySeries(read, plan, table.File) : read;
    }

    private DateOrder FindOrder(TableSource table, IEnumerable<Row> rows, DateOrder usual)
    {
        DateOrder order = DateOrderFinder.Find(table, rows, usual == DateOrder.Unknown ? _order : usual);
        _order = order == DateOrder.Unknown ? _order : order;
        return order;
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

        if (times.IsOneOfSeveral)
        {
            string heading = table.Layout.NameOf(times.Columns[0]);
            table.File.Note(
                $"of its several times, those under {heading.Quoted()} are used. --time-column names others."
            );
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
