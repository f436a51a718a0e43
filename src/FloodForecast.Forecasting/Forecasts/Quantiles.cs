namespace FloodForecast.Forecasting.Forecasts;

/// <summary>A forecast value with its 90% band, where it has one.</summary>
/// <param name="Low">The 5% quantile.</param>
/// <param name="High">The 95% quantile.</param>
internal readonly record struct Quantiles(double Median, double? Low, double? High);
