using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Formats.RainForecasts;

/// <summary>A rain forecast as a file or a message gives it.</summary>
/// <param name="Gauge">The id of its rain gauge, or null if it names none.</param>
internal sealed record GaugeRainForecast(string? Gauge, RainForecast Forecast)
{
    /// <summary>The forecasts that name a gauge or, if none does, those that name no gauge.</summary>
    public static IEnumerable<RainForecast> For(string gauge, IReadOnlyList<GaugeRainForecast> all)
    {
        string? wanted = all.Any(one => one.Gauge == gauge) ? gauge : null;
        return all.Where(one => one.Gauge == wanted).Select(one => one.Forecast);
    }
}
