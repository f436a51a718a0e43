namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// The angles that drive the tide. Over a century each turns steadily, to within a hundredth of a degree.
/// </summary>
internal static class Sky
{
    public static readonly Angle HourAngle = new(DegreesIn1970: 180, DegreesPerHour: 15);
    public static readonly Angle Moon = FromYear2000(218.3164477, degreesPerCentury: 481_267.88123421);
    public static readonly Angle Sun = FromYear2000(280.46646, degreesPerCentury: 36_000.76983);
    public static readonly Angle Perigee = FromYear2000(83.3532465, degreesPerCentury: 4_069.0137287);
    public static readonly Angle Perihelion = FromYear2000(282.93735, degreesPerCentury: 1.71946);

    /// <summary>Where the moon's orbit rises through the ecliptic. It goes round backward in 18.6 years.</summary>
    public static readonly Angle Node = FromYear2000(125.04452, degreesPerCentury: -1_934.136261);

    private const double HoursInCentury = 36_525 * 24;

    /// <summary>From the start of 1970 to noon on 1 January 2000, which astronomers count from.</summary>
    private const double HoursToYear2000 = 10_957.5 * 24;

    private static Angle FromYear2000(double degrees, double degreesPerCentury)
    {
        double degreesPerHour = degreesPerCentury / HoursInCentury;
        return new Angle((degrees - (degreesPerHour * HoursToYear2000)) % 360, degreesPerHour);
    }

    internal readonly record struct Angle(double DegreesIn1970, double DegreesPerHour)
    {
        /// <param name="hours">Since the start of 1970, in UTC.</param>
        public double RadiansAt(double hours) => double.DegreesToRadians(DegreesIn1970 + (DegreesPerHour * hours));
    }
}
