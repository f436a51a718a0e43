namespace FloodForecast.Hydraulics.Tides;

/// <summary>One level of a record that a tide is fitted to.</summary>
/// <param name="Hours">Since the start of 1970, in UTC.</param>
/// <param name="Level">In metres.</param>
internal readonly record struct TideSample(double Hours, double Level);
