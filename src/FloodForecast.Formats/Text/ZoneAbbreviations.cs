namespace FloodForecast.Formats.Text;

/// <summary>The abbreviations of time zones. Some, such as CST, mean different zones in different countries.</summary>
internal static class ZoneAbbreviations
{
    /// <summary>Of several meanings of a name, the first is the one that is taken if nothing settles it.</summary>
    private static readonly Meaning[] Meanings =
    [
        new(0, "Z UTC GMT UT WET WEZ TU"),
        new(1, "CET MEZ MET SEČ BST WEST WESZ WAT"),
        new(2, "CEST MESZ MEST SELČ EET OEZ SAST CAT"),
        new(3, "EEST OESZ MSK МСК EAT TRT"),
        new(-2.5, "NDT"),
        new(-3, "ADT BRT"),
        new(-3.5, "NST"),
        new(-4, "EDT AST"),
        new(-5, "EST CDT COT PET"),
        new(-6, "CST MDT"),
        new(-7, "MST PDT"),
        new(-8, "PST AKDT"),
        new(-9, "AKST"),
        new(-10, "HST"),
        new(5, "PKT"),
        new(5.75, "NPT"),
        new(7, "ICT WIB"),
        new(8, "AWST HKT SGT MYT PHT WITA BJT"),
        new(9, "JST KST"),
        new(9.5, "ACST"),
        new(10, "AEST"),
        new(10.5, "ACDT"),
        new(11, "AEDT"),
        new(12, "NZST"),
        new(13, "NZDT"),
        // China, the Philippines and Malaysia, Cuba, Bangladesh, Arabia, and Australia.
        new(8, "CST PST MST"),
        new(-5, "CST"),
        new(-4, "CDT"),
        new(6, "BST"),
        new(3, "AST"),
        new(9.5, "CST"),
        new(10, "EST"),
        new(11, "EDT"),
        // India, Ireland and Israel.
        new(5.5, "IST"),
        new(1, "IST"),
        new(2, "IST"),
    ];

    private static readonly ILookup<string, Offset> Offsets = Meanings
        .SelectMany(meaning => meaning.Names.Split(' '), (meaning, name) => (name, meaning.Hours))
        .ToLookup(
            one => one.name,
            one => Offset.FromSeconds((int)(one.Hours * 3600)),
            StringComparer.OrdinalIgnoreCase
        );

    public static bool IsAmbiguous(string name) => Offsets[name].Count() > 1;

    /// <summary>Gives null if it is no abbreviation, or if no meaning of it is much commoner than the others.</summary>
    public static Offset? UsualOffset(string name) =>
        Offsets.Contains(name) && !name.Equals("IST", StringComparison.OrdinalIgnoreCase)
            ? Offsets[name].First()
            : null;

    /// <summary>Gives the meaning that a zone's clocks have in the year of some time, or else the usual one.</summary>
    /// <exception cref="FormatException">The zone does not settle it, and it has no usual meaning.</exception>
    public static Offset OffsetIn(DateTimeZone zone, string name, int year)
    {
        Offset january = zone.GetUtcOffset(Instant.FromUtc(year, 1, 15, 0, 0));
        Offset july = zone.GetUtcOffset(Instant.FromUtc(year, 7, 15, 0, 0));
        bool isSummerName = name.EndsWith("DT", StringComparison.OrdinalIgnoreCase);
        Offset lesser = Offset.Min(january, july);
        Offset greater = Offset.Max(january, july);

        // Chicago's summer has the offset of Cuba's CST, so a name of standard time tries the winter first.
        Offset[] candidates = isSummerName ? [greater] : [lesser, greater];
        foreach (Offset candidate in candidates)
        {
            if (Offsets[name].Contains(candidate) && !IsNeighbour(name, candidate, zone))
            {
                return candidate;
            }
        }

        return UsualOffset(name) ?? throw new FormatException(Objection(name));
    }

    /// <summary>Says that a name has several meanings, as a clause with no full stop.</summary>
    public static string Objection(string name) =>
        $"'{name}' may mean {string.Join(" or ", Offsets[name].Select(offset => DateTimeZone.ForOffset(offset).Id))}. "
        + "Name the zone, as in --time-zone Asia/Kolkata";

    /// <summary>New York has Cuba's offsets, and yet its people mean Chicago's time by CST and CDT.</summary>
    private static bool IsNeighbour(string name, Offset candidate, DateTimeZone zone) =>
        candidate - UsualOffset(name) == Offset.FromHours(1) && zone.Id is not ("America/Havana" or "Cuba");

    /// <param name="Hours">How far ahead of UTC it is.</param>
    /// <param name="Names">Its abbreviations, with spaces between them.</param>
    private sealed record Meaning(double Hours, string Names);
}
