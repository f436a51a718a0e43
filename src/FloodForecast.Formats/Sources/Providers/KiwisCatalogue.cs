using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>Finds a KiWIS station's continuous records among its many series. It never guesses between two.</summary>
/// <param name="rows">The station's rows of <c>getTimeseriesList</c>.</param>
internal sealed class KiwisCatalogue(KiwisHost host, Station station, JsonElement[] rows)
{
    /// <exception cref="SourceException">The user must choose a series, or chose one that is not there.</exception>
    public StationSeries[] Series() => station.Series is null ? Usual() : Chosen(station.Series);

    private static Measure? MeasureOf(JsonElement row) =>
        row.TextOf("parametertype_name").ToUpperInvariant() switch
        {
            "S" or "SG" or "H" or "W" or "STAGE" or "LEVEL" or "WATER LEVEL" or "WATER COURSE LEVEL" => Measure.Stage,
            "Q" or "FLOW" or "DISCHARGE" or "WATER COURSE DISCHARGE" => Measure.Discharge,
            "N" or "RE" or "RAIN" or "RAINFALL" or "PRECIP" or "PRECIPITATION" => Measure.Rain,
            _ => null,
        };

    private static string LabelOf(JsonElement row) => $"{row.TextOf("parametertype_name")} {row.TextOf("ts_name")}";

    private StationSeries[] Usual()
    {
        JsonElement[] known = [.. rows.Where(row => MeasureOf(row) is not null)];
        JsonElement[] usual = [.. known.Where(row => host.SeriesNames.Contains(row.TextOf("ts_name")))];
        if (usual.Length == 0)
        {
            throw MustChoose("no series that is known to be continuous", known.Length > 0 ? known : rows);
        }

        if (usual.GroupBy(MeasureOf).FirstOrDefault(same => same.Count() > 1) is { } rivals)
        {
            throw MustChoose("several series of one kind", rivals);
        }

        return [.. usual.Select(row => SeriesOf(row, MeasureOf(row)!.Value)).OrderBy(series => series.Measure)];
    }

    /// <summary>An unknown parameter is offered as each measure, for its unit to choose among them.</summary>
    private StationSeries[] Chosen(string id)
    {
        if (rows.Where(row => row.TextOf("ts_id") == id).ToArray() is not [var chosen, ..])
        {
            throw MustChoose($"no series {id.Quoted()}", rows);
        }

        return MeasureOf(chosen) is { } measure
            ? [SeriesOf(chosen, measure)]
            : [.. Enum.GetValues<Measure>().Select(any => SeriesOf(chosen, any) with { Unit = null })];
    }

    private StationSeries SeriesOf(JsonElement row, Measure measure)
    {
        string usualUnit = measure switch
        {
            Measure.Stage => "m",
            Measure.Discharge => "m3/s",
            _ => "mm",
        };
        return new StationSeries(station, measure, row.TextOf("ts_id"))
        {
            Unit = host.UsesMetres ? usualUnit : null,
            Label = LabelOf(row),
        };
    }

    private SourceException MustChoose(string what, IEnumerable<JsonElement> choices)
    {
        string listed = string.Join(", ", choices.Select(row => $"#{row.TextOf("ts_id")} ({LabelOf(row)})"));
        return SourceException.OfStation($"{station} has {what}. Write one of these after it: {listed.OneLine()}");
    }
}
