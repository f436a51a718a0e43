namespace FloodForecast.Forecasting.Readings;

/// <summary>What one reading of a rain gauge is found to be.</summary>
/// <param name="Rain">Null if it measures none: it is not usable, or has no reading before it to count from.</param>
internal readonly record struct RainVerdict(ReadingFlag Flag, RainInterval? Rain = null);
