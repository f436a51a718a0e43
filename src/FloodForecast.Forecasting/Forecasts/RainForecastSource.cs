namespace FloodForecast.Forecasting.Forecasts;

/// <summary>Gives the last forecast that had arrived for one of a reach's rain gauges, or null if none had.</summary>
/// <param name="gauge">The gauge's place among the reach's rain gauges.</param>
/// <param name="time">
/// Of the step that asks. A reach learns from the answer, so it must be the same on a rewind.
/// </param>
internal delegate RainForecast? RainForecastSource(int gauge, Instant time);
