namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// The angle V of a constituent in the equilibrium tide at Greenwich: so many times each of the sky's angles, and a
/// constant. The symbols are those of Schureman's Manual of Harmonic Analysis and Prediction of Tides (1958).
/// </summary>
/// <param name="Day">Times T, the hour angle of the mean sun.</param>
/// <param name="Moon">Times s, the moon's mean longitude.</param>
/// <param name="Sun">Times h, the sun's mean longitude.</param>
/// <param name="Perigee">Times p, the longitude of the moon's perigee.</param>
/// <param name="Perihelion">Times p1, the longitude of the sun's perigee.</param>
/// <param name="Degrees">The constant.</param>
internal readonly record struct Argument(
    int Day,
    int Moon = 0,
    int Sun = 0,
    int Perigee = 0,
    int Perihelion = 0,
    int Degrees = 0
)
{
    public double DegreesPerHour =>
        (Day * Sky.HourAngle.DegreesPerHour)
        + (Moon * Sky.Moon.DegreesPerHour)
        + (Sun * Sky.Sun.DegreesPerHour)
        + (Perigee * Sky.Perigee.DegreesPerHour)
        + (Perihelion * Sky.Perihelion.DegreesPerHour);

    public double DegreesIn1970 =>
        (Day * Sky.HourAngle.DegreesIn1970)
        + (Moon * Sky.Moon.DegreesIn1970)
        + (Sun * Sky.Sun.DegreesIn1970)
        + (Perigee * Sky.Perigee.DegreesIn1970)
        + (Perihelion * Sky.Perihelion.DegreesIn1970)
        + Degrees;

    /// <summary>This argument with a multiple of another added.</summary>
    public Argument Plus(int times, Argument other) =>
        new(
            Day + (times * other.Day),
            Moon + (times * other.Moon),
            Sun + (times * other.Sun),
            Perigee + (times * other.Perigee),
            Perihelion + (times * other.Perihelion),
            Degrees + (times * other.Degrees)
        );
}
