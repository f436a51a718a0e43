namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// The constituents that a <see cref="HarmonicTide"/> may have, under the names that NOAA gives them.
/// </summary>
internal static class StandardConstituents
{
    public static readonly Constituent M2 = new("M2", new Argument(Day: 2, Moon: -2, Sun: 2), NodalFamily.M2);
    public static readonly Constituent S2 = new("S2", new Argument(Day: 2));
    public static readonly Constituent N2 = new(
        "N2",
        new Argument(Day: 2, Moon: -3, Sun: 2, Perigee: 1),
        NodalFamily.M2
    );
    public static readonly Constituent K2 = new("K2", new Argument(Day: 2, Sun: 2), NodalFamily.K2);
    public static readonly Constituent K1 = new("K1", new Argument(Day: 1, Sun: 1, Degrees: -90), NodalFamily.K1);
    public static readonly Constituent O1 = new(
        "O1",
        new Argument(Day: 1, Moon: -2, Sun: 1, Degrees: 90),
        NodalFamily.O1
    );

    /// <summary>
    /// Those that are usually strongest come first, since a short record keeps the first of a close pair.
    /// </summary>
    public static readonly IReadOnlyList<Constituent> All =
    [
        // The standard 37.
        M2,
        K1,
        S2,
        O1,
        Constituent.Compound("M4", (2, M2)),
        Constituent.Compound("M6", (3, M2)),
        N2,
        Constituent.Compound("MS4", (1, M2), (1, S2)),
        new("P1", new Argument(Day: 1, Sun: -1, Degrees: 90)),
        K2,
        new("Q1", new Argument(Day: 1, Moon: -3, Sun: 1, Perigee: 1, Degrees: 90), NodalFamily.O1),
        Constituent.Compound("MN4", (1, M2), (1, N2)),
        new("NU2", new Argument(Day: 2, Moon: -3, Sun: 4, Perigee: -1), NodalFamily.M2),
        new("MU2", new Argument(Day: 2, Moon: -4, Sun: 4), NodalFamily.M2),
        new("L2", new Argument(Day: 2, Moon: -1, Sun: 2, Perigee: -1, Degrees: 180), NodalFamily.L2),
        new("2N2", new Argument(Day: 2, Moon: -4, Sun: 2, Perigee: 2), NodalFamily.M2),
        new("T2", new Argument(Day: 2, Sun: -1, Perihelion: 1)),
        new("J1", new Argument(Day: 1, Moon: 1, Sun: 1, Perigee: -1, Degrees: -90), NodalFamily.J1),
        new("M1", new Argument(Day: 1, Moon: -1, Sun: 1, Perigee: 1, Degrees: -90), NodalFamily.M1),
        new("OO1", new Argument(Day: 1, Moon: 2, Sun: 1, Degrees: -90), NodalFamily.OO1),
        Constituent.Compound("MK3", (1, M2), (1, K1)),
        Constituent.Compound("2MK3", (2, M2), (-1, K1)),
        new("S1", new Argument(Day: 1)),
        new("RHO", new Argument(Day: 1, Moon: -3, Sun: 3, Perigee: -1, Degrees: 90), NodalFamily.O1),
        new("2Q1", new Argument(Day: 1, Moon: -4, Sun: 1, Perigee: 2, Degrees: 90), NodalFamily.O1),
        new("LAM2", new Argument(Day: 2, Moon: -1, Perigee: 1, Degrees: 180), NodalFamily.M2),
        new("M3", new Argument(Day: 3, Moon: -3, Sun: 3), NodalFamily.M3),
        Constituent.Compound("S4", (2, S2)),
        Constituent.Compound("2SM2", (2, S2), (-1, M2)),
        new("R2", new Argument(Day: 2, Sun: 1, Perihelion: -1, Degrees: 180)),
        Constituent.Compound("M8", (4, M2)),
        Constituent.Compound("S6", (3, S2)),
        new("SA", new Argument(Day: 0, Sun: 1)),
        new("SSA", new Argument(Day: 0, Sun: 2)),
        Constituent.Compound("MSF", (1, S2), (-1, M2)),
        new("MM", new Argument(Day: 0, Moon: 1, Perigee: -1), NodalFamily.Mm),
        new("MF", new Argument(Day: 0, Moon: 2), NodalFamily.Mf),
        // More that shallow estuaries make.
        Constituent.Compound("2MS6", (2, M2), (1, S2)),
        Constituent.Compound("2MN6", (2, M2), (1, N2)),
        Constituent.Compound("MK4", (1, M2), (1, K2)),
        Constituent.Compound("SN4", (1, S2), (1, N2)),
        Constituent.Compound("MNS2", (1, M2), (1, N2), (-1, S2)),
        Constituent.Compound("MSN2", (1, M2), (1, S2), (-1, N2)),
        Constituent.Compound("SK3", (1, S2), (1, K1)),
        Constituent.Compound("SO3", (1, S2), (1, O1)),
        Constituent.Compound("2MK5", (2, M2), (1, K1)),
        Constituent.Compound("2SM6", (2, S2), (1, M2)),
        Constituent.Compound("3MS8", (3, M2), (1, S2)),
        Constituent.Compound("M10", (5, M2)),
    ];

    public static Constituent? Named(string name) => All.FirstOrDefault(known => known.Name == name);
}
