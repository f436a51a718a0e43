namespace FloodForecast.Forecasting.Readings;

/// <summary>A lasting step in a gauge's readings that the river did not make, as when its zero is moved.</summary>
/// <param name="From">The time of the first reading on the new zero.</param>
/// <param name="Metres">How much higher the gauge has read since. It is negative if it has read lower.</param>
internal sealed record DatumJump(Instant From, double Metres);
