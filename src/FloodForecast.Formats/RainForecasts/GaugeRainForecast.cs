using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Formats.RainForecasts;

/// <summary>A rain forecast as a file or a message gives it.</summary>
/// <param name="Gauge">The id of its rain gauge, or null if it names none.</param>
internal sealed record GaugeRainForecast(string? Gauge, RainForecast Forecast);
