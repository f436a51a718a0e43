namespace FloodForecast.Hydraulics.Routing;

/// <summary>The water at one end of a reach.</summary>
/// <param name="Depth">m above the bed.</param>
/// <param name="Discharge">m³/s.</param>
public readonly record struct Flow(double Depth, double Discharge);
