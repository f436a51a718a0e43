namespace FloodForecast.Forecasting.Scoring;

/// <summary>The errors, as forecast less observed, of the hydrograph made of a flood's forecasts at one lead.</summary>
/// <param name="Peak">The error in the peak, m. At a gauge with discharge alone, m³/s.</param>
/// <param name="Timing">The error in the peak's time. It is above zero if the forecast peak came late.</param>
/// <param name="Volume">The error in volume, as a share of the observed. Null if none was observed.</param>
internal sealed record FloodErrors(Duration Lead, double Peak, Duration Timing, double? Volume);
