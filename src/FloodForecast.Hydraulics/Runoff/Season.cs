namespace FloodForecast.Hydraulics.Runoff;

/// <summary>A time of year, as a point on a circle.</summary>
/// <param name="January">1 on 1 January, and −1 half a year later.</param>
/// <param name="April">1 a quarter of a year after 1 January, and −1 half a year later.</param>
internal readonly record struct Season(double January, double April)
{
    private const double MillisecondsPerYear = 365.2425 * TimeSpan.MillisecondsPerDay;

    /// <param name="time">In milliseconds since 1970.</param>
    public static Season At(long time)
    {
        (double sine, double cosine) = Math.SinCos(2 * Math.PI * time / MillisecondsPerYear);
        return new Season(cosine, sine);
    }
}
