using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>One of PEGELONLINE's stations, or a list of them, with the measurements of their time series.</summary>
internal static class PegelOnlineStations
{
    public static bool Recognises(JsonElement root) => StationsIn(root).Length > 0;

    /// <exception cref="InputException">The stations come without their measurements.</exception>
    /// <exception cref="FormatException">A time cannot be read.</exception>
    public static Table Read(JsonElement root, HistorySource file)
    {
        List<Series> all = [];
        foreach (JsonElement station in StationsIn(root))
        {
            IEnumerable<JsonElement> measured = station.ItemsAt("timeseries").Where(HasMeasurements);
            all.AddRange(measured.Select(timeSeries => ReadSeries(station, timeSeries, file)));
        }

        if (all.Count == 0)
        {
            throw file.HoldsNoSeries(
                "it describes PEGELONLINE's stations, with at most their current measurement. "
                    + "Download a station's 'measurements.json'"
            );
        }

        return new Table("PEGELONLINE", all);
    }

    private static JsonElement[] StationsIn(JsonElement root)
    {
        JsonElement[] items = root.ValueKind == JsonValueKind.Array ? root.Items() : [root];
        return Array.FindAll(items, item => item.Has("uuid") && item.Has("shortname"));
    }

    private static bool HasMeasurements(JsonElement timeSeries) => timeSeries.ItemsAt("measurements").Length > 0;

    private static Series ReadSeries(JsonElement station, JsonElement timeSeries, HistorySource file)
    {
        string name = $"{station.TextAt("shortname")}_{QuantityOf(timeSeries.TextAt("shortname"))}";
        var series = new SeriesBuilder(name, file)
        {
            Unit = Units.Plain(timeSeries.TextAt("unit")),
            Description = $"{station.TextAt("number")} {station.TextAt("water.longname")}",
        };
        foreach (JsonElement point in timeSeries.ItemsAt("measurements"))
        {
            series.Add(point.TimeAt("timestamp", file.Options.Zone), point.TextAt("value"), line: 1);
        }

        return series.Build();
    }

    private static string QuantityOf(string symbol) =>
        symbol switch
        {
            "W" => "stage",
            "Q" => "discharge",
            _ => symbol,
        };
}
