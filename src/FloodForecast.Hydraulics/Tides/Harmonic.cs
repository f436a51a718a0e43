namespace FloodForecast.Hydraulics.Tides;

/// <summary>One wave of the tide at a place, f·A·cos(V + u − g), as tide tables give it.</summary>
/// <param name="Name">Of one of the <see cref="StandardConstituents"/>.</param>
/// <param name="Amplitude">A, m.</param>
/// <param name="Phase">g, the lag behind the equilibrium tide at Greenwich, in degrees and in UTC.</param>
internal sealed record Harmonic(string Name, double Amplitude, double Phase);
