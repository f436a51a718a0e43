using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Delivery;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Web;

/// <summary>A rain gauge's readings as the API gives them. The names are published, so they never change.</summary>
internal static class RainJson
{
    public static object Of(RainRow row, GaugeDoubt? doubt) =>
        new
        {
            time = row.Time.Iso(),
            rain_mm = row.Millimetres,
            since = row.Rain is { } rain ? Instant.FromUnixTimeMilliseconds(rain.Start).Iso() : null,
            reported = row.Reported.Value,
            reports = row.Form.Name(),
            flag = row.Flag.Name(),
            doubt = doubt?.Kind.ToString().ToLowerInvariant(),
        };

    /// <summary>A gauge's entry in the status, with its last reading.</summary>
    public static object Status(Database database, string gauge, GaugeDoubt? doubt)
    {
        Instant? time = database.LastReadings(gauge, count: 1) is [var newest] ? newest.Time : null;
        RainRow? last = time is null ? null : database.RainRows(gauge, time.Value, time.Value)[0];
        return new
        {
            id = gauge,
            measures = "rain",
            time = time?.Iso(),
            rain_mm = last?.Millimetres,
            flag = last?.Flag.Name(),
            doubt = doubt is null ? null : ForecastJson.Doubt(doubt),
        };
    }
}
