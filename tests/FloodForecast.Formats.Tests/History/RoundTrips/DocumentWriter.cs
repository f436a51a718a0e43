using System.Text;
using static FloodForecast.Formats.Tests.History.RoundTrips.InventedGauge;

namespace FloodForecast.Formats.Tests.History.RoundTrips;

/// <summary>Writes random records as programs do: in JSON, WaterML and InfluxDB's forms.</summary>
internal sealed class DocumentWriter(Habits habits, RecordSource records)
{
    private readonly InventedGauge[] _gauges = records.OutOfStep();
    private readonly bool _countsMilliseconds = habits.Perhaps();
    private readonly string _jsonGap = habits.OneOf("null", "NaN", "-9999");

    private string Unit => habits.Length.Name;

    public InventedFile JsonListForEachKey()
    {
        return Saved($"{{{Joined(_gauges, List, ",")}}}");

        string List(InventedGauge gauge) => $"\"{gauge.Name} ({Unit})\":[{Joined(gauge.Entries, Item, ",")}]";
        string Item(Entry entry) => $$"""{"ts":{{JsonTime(entry)}},"value":{{JsonValue(entry)}}}""";
    }

    public InventedFile JsonRowsAsArrays()
    {
        return Saved($"[{Joined(_gauges, Series, ",")}]");

        string Series(InventedGauge gauge) =>
            $$"""
                {"station_name":"{{gauge.Name}}","unit":"{{Unit}}","columns":["time","value"],
                 "data":[{{Joined(gauge.Entries, Pair, ",")}}]}
                """;
        string Pair(Entry entry) => $"[{JsonTime(entry)},{JsonValue(entry)}]";
    }

    public InventedFile JsonLines() =>
        Saved(
            Lines(
                (name, entry) =>
                    $$"""{"gauge":"{{name}}","time":{{JsonTime(entry)}},"level":{{JsonValue(entry)}},"unit":"{{Unit}}"}"""
            )
        );

    public InventedFile LineProtocol()
    {
        long ticksInASecond = habits.OneOf(1, 1_000, 1_000_000_000);
        return Saved(Lines(Line));

        string Line(string name, Entry entry)
        {
            string site = name.Replace(" ", "\\ ", StringComparison.Ordinal);
            long stamp = entry.Time.ToUnixTimeSeconds() * ticksInASecond;
            bool isMissing = entry.State == State.Missing;
            return isMissing ? "" : $"river,site={site} stage_{Unit}={habits.Number(entry.Metres)} {stamp}";
        }
    }

    public InventedFile InfluxCsv()
    {
        const string Headings = ",result,table,_start,_stop,_time,_value,_field,_measurement,site\n";
        const string Types =
            "#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string,string\n";
        const string Span = "2023-01-01T00:00:00Z,2025-01-01T00:00:00Z";
        return Saved((habits.Perhaps() ? Types : "") + Headings + Lines(Line));

        string Line(string name, Entry entry)
        {
            int table = name == _gauges[0].Name ? 0 : 1;
            return $",_result,{table},{Span},{entry.Time},{ValueOr("", entry)},stage_{Unit},river,{name}";
        }
    }

    public InventedFile WaterMl1()
    {
        const string Namespace = "http://www.cuahsi.org/waterML/1.1/";
        return Saved($"<timeSeriesResponse xmlns='{Namespace}'>{Joined(_gauges, Series, "\n")}</timeSeriesResponse>");

        string Series(InventedGauge gauge) =>
            $"""
                <timeSeries><sourceInfo><siteName>{gauge.Name}</siteName></sourceInfo>
                <variable><variableName>Water level</variableName><unit><unitCode>{Unit}</unitCode></unit>
                <noDataValue>-777</noDataValue></variable>
                <values>{Joined(gauge.Entries, Value, "\n")}</values></timeSeries>
                """;
        string Value(Entry entry) =>
            $"<value dateTime='{habits.WithOffset(entry.Time)}'>{ValueOr("-777", entry)}</value>";
    }

    public InventedFile WaterMl2()
    {
        const string Namespaces =
            "xmlns='http://www.opengis.net/waterml/2.0' xmlns:om='http://www.opengis.net/om/2.0' "
            + "xmlns:xlink='http://www.w3.org/1999/xlink'";
        return Saved($"<Collection {Namespaces}>{Joined(_gauges, Series, "\n")}</Collection>");

        string Series(InventedGauge gauge) =>
            $"""
                <observationMember><om:OM_Observation><om:observedProperty xlink:title='Water level'/>
                <om:featureOfInterest xlink:title='{gauge.Name}'/><om:result><MeasurementTimeseries>
                <defaultPointMetadata><DefaultTVPMeasurementMetadata><uom code='{Unit}'/>
                </DefaultTVPMeasurementMetadata></defaultPointMetadata>
                {Joined(gauge.Entries, Point, "\n")}
                </MeasurementTimeseries></om:result></om:OM_Observation></observationMember>
                """;
        string Point(Entry entry) =>
            $"<point><MeasurementTVP><time>{habits.WithOffset(entry.Time)}</time>"
            + $"<value>{ValueOr("", entry)}</value></MeasurementTVP></point>";
    }

    private static string Joined<T>(IEnumerable<T> items, Func<T, string> write, string between) =>
        string.Join(between, items.Select(write));

    private InventedFile Saved(string text) => new(Encoding.UTF8.GetBytes(text), _gauges);

    private string Lines(Func<string, Entry, string> write) =>
        string.Concat(_gauges.SelectMany(gauge => gauge.Entries, (gauge, entry) => write(gauge.Name, entry) + "\n"));

    private string JsonTime(Entry entry) =>
        _countsMilliseconds ? $"{entry.Time.ToUnixTimeMilliseconds()}" : $"\"{habits.WithOffset(entry.Time)}\"";

    private string JsonValue(Entry entry) => ValueOr(_jsonGap, entry);

    private string ValueOr(string gap, Entry entry) => entry.State == State.Missing ? gap : habits.Number(entry.Metres);
}
