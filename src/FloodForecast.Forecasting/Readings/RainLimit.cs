namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// The most rain that can fall in a time: the envelope of the world's records, 422 mm × hours^0.475 (Jennings 1950). A
/// tighter limit would throw away the very storms that matter.
/// </summary>
internal static class RainLimit
{
    private const double MillimetresInAnHour = 422;
    private const double Exponent = 0.475;

    /// <summary>Shorter times are allowed as much as this, since a logger's clock is no finer.</summary>
    private const long ShortestSpan = NodaConstants.MillisecondsPerMinute;

    private static readonly double AlwaysPossible = MostIn(ShortestSpan);

    /// <param name="span">In milliseconds.</param>
    public static bool IsPossible(double millimetres, long span) =>
        millimetres >= 0 && (millimetres <= AlwaysPossible || millimetres <= MostIn(span));

    private static double MostIn(long span) =>
        MillimetresInAnHour * Math.Pow((double)span / NodaConstants.MillisecondsPerHour, Exponent);
}
