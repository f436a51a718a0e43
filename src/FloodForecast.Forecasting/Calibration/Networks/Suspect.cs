namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>A source that is enough like a gauge to be tried as a cause of its floods.</summary>
/// <param name="Likeness">With the source as the first of the two.</param>
internal sealed record Suspect(Source Source, Likeness Likeness);
