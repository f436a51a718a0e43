namespace FloodForecast.Hydraulics.Tides;

/// <summary>A cos(ωt − φ), with t counted from the start of 1970 in UTC. That is not the Greenwich phase of tide tables.</summary>
/// <param name="Name">Such as M2.</param>
/// <param name="Amplitude">A, m.</param>
/// <param name="Phase">φ, degrees.</param>
public readonly record struct TidalConstituent(string Name, double Amplitude, double Phase);
