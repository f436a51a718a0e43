namespace FloodForecast.Formats.Tests.History.RoundTrips;

/// <summary>Every layout that a random file can be written in.</summary>
internal static class Layouts
{
    private static readonly Dictionary<string, Func<TableWriter, InventedFile>> Tables = new()
    {
        ["a column for each gauge"] = writer => writer.ColumnForEachGauge(),
        ["a column of names"] = writer => writer.ColumnOfNames(),
        ["tables one above another"] = writer => writer.TablesOneAboveAnother(),
        ["tables side by side"] = writer => writer.TablesSideBySide(),
        ["a column for each hour"] = writer => writer.ColumnForEachHour(),
        ["a column for each day"] = writer => writer.ColumnForEachDay(),
    };

    private static readonly Dictionary<string, Func<DocumentWriter, InventedFile>> Documents = new()
    {
        ["JSON with a list for each key"] = writer => writer.JsonListForEachKey(),
        ["JSON with rows as arrays"] = writer => writer.JsonRowsAsArrays(),
        ["JSON lines"] = writer => writer.JsonLines(),
        ["line protocol"] = writer => writer.LineProtocol(),
        ["InfluxDB's CSV"] = writer => writer.InfluxCsv(),
        ["WaterML 1.1"] = writer => writer.WaterMl1(),
        ["WaterML 2"] = writer => writer.WaterMl2(),
    };

    public static IEnumerable<string> Names => Tables.Keys.Concat(Documents.Keys);

    /// <summary>The same seed gives the same file.</summary>
    public static InventedFile Write(string layout, int seed)
    {
        var random = new Random(seed);
        var habits = new Habits(random);
        var records = new RecordSource(habits, random);
        return Tables.TryGetValue(layout, out Func<TableWriter, InventedFile>? write)
            ? write(new TableWriter(habits, records))
            : Documents[layout](new DocumentWriter(habits, records));
    }
}
