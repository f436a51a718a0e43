using System.Globalization;
using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>Finds time zones by name, by offset, and by the abbreviations that agencies write.</summary>
internal static partial class Zones
{
    /// <summary>The largest offset that Noda Time can hold.</summary>
    private const int LargestOffsetMinutes = 18 * 60;

    /// <summary>
    /// Zones as people write them out. A pair of abbreviations names the winter and the summer of one.
    /// </summary>
    private static readonly (Regex Written, string Zone)[] Phrases =
    [
        Phrase("(CET|MEZ|MET) ?[/,] ?(CEST|MESZ|MEST)|(CEST|MESZ) ?/ ?(CET|MEZ)", "Europe/Berlin"),
        Phrase("(GMT|UTC) ?/ ?BST|BST ?/ ?GMT", "Europe/London"),
        Phrase("WET ?/ ?WEST", "Europe/Lisbon"),
        Phrase("EET ?/ ?EEST", "Europe/Helsinki"),
        Phrase("AEST ?/ ?AEDT", "Australia/Sydney"),
        Phrase("NZST ?/ ?NZDT", "Pacific/Auckland"),
        Phrase("EST ?/ ?EDT|EST5EDT|(?<!Australian )Eastern Time", "America/New_York"),
        Phrase("CST ?/ ?CDT|CST6CDT|(?<!Australian )Central Time", "America/Chicago"),
        Phrase("MST ?/ ?MDT|MST7MDT|Mountain Time", "America/Denver"),
        Phrase("PST ?/ ?PDT|PST8PDT|Pacific Time", "America/Los_Angeles"),
        Phrase("Australian Eastern Standard Time", "AEST"),
        Phrase("Eastern Standard Time", "EST"),
        Phrase("Pacific Standard Time", "PST"),
        Phrase("Australian Central Standard Time", "ACST"),
        Phrase("Australian Western Standard Time", "AWST"),
        Phrase("Australian Eastern Daylight Time", "AEDT"),
        Phrase("New Zealand Standard Time", "NZST"),
        Phrase("Central Standard Time", "CST"),
        Phrase("Mountain Standard Time", "MST"),
        Phrase("Eastern Daylight Time", "EDT"),
        Phrase("Central Daylight Time", "CDT"),
        Phrase("Mountain Daylight Time", "MDT"),
        Phrase("Pacific Daylight Time", "PDT"),
        Phrase("Mitteleuropäische (Winter)?zeit|Central European (Standard )?Time", "CET"),
        Phrase("Greenwich Mean Time|Coordinated Universal Time", "UTC"),
        Phrase("China Standard Time|Beijing Time|北京时间", "BJT"),
        Phrase("Japan Standard Time|日本標準時|日本時間", "JST"),
        Phrase("India Standard Time", "Asia/Kolkata"),
    ];

    /// <summary>Reads an offset such as <c>EDT</c>, <c>+01:00</c> or <c>UTC-5</c>. Null if the text is none.</summary>
    public static Offset? OffsetOf(string text)
    {
        if (ZoneAbbreviations.UsualOffset(text) is { } abbreviated)
        {
            return abbreviated;
        }

        Match match = SignedOffset().Match(text);
        double hours = NumberOrZero(match.Groups["hours"]);
        int minutes = (int)Math.Round((hours * 60) + NumberOrZero(match.Groups["minutes"]));
        if (!match.Success || minutes > LargestOffsetMinutes)
        {
            return null;
        }

        int sign = match.Groups["sign"].Value == "+" ? 1 : -1;
        return Offset.FromSeconds(sign * minutes * 60);
    }

    /// <summary>Finds a zone by its name, or else by its offset. Names come first, so CET has summer time.</summary>
    public static DateTimeZone? Find(string name) => DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) ?? Fixed(name);

    /// <summary>Finds the zone that always has the offset in some text. Null if the text is no offset.</summary>
    public static DateTimeZone? Fixed(string text) =>
        OffsetOf(text) is { } offset ? DateTimeZone.ForOffset(offset) : null;

    /// <summary>
    /// Finds the one zone that a heading names, as in <c>Time (UTC+1)</c>. An abbreviation there is a fixed offset.
    /// </summary>
    public static DateTimeZone? In(string heading) => NameIn(heading) is { } name ? ZoneOfName(name) : null;

    /// <summary>
    /// Gives the name, offset or abbreviation of the one zone in some text. Null for none or several.
    /// </summary>
    public static string? NameIn(string text)
    {
        string[] names = NamesIn(text);

        // A zone's name or its offset settles an abbreviation beside it, as in "CST (UTC+8)".
        string[] exact = Array.FindAll(names, name => !ZoneAbbreviations.IsAmbiguous(name));
        string[] regions = Array.FindAll(names, name => name.Contains('/', StringComparison.Ordinal));
        string[] best = new[] { regions, exact }.FirstOrDefault(some => some.Length > 0, names);
        return best.DistinctBy(ZoneOfName).Count() == 1 ? best[0] : null;
    }

    /// <summary>Gives every name, offset and abbreviation of a zone in some text.</summary>
    public static string[] NamesIn(string text)
    {
        foreach ((Regex written, string zone) in Phrases)
        {
            text = written.Replace(text, $" {zone} ");
        }

        return [.. PossibleZone().Matches(text).SelectMany(word => WordsOf(word.Value)).Where(NamesZone)];
    }

    /// <summary>Gives null for an abbreviation that has no usual meaning.</summary>
    public static DateTimeZone? ZoneOfName(string name) =>
        name.Contains('/', StringComparison.Ordinal) ? DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) : Fixed(name);

    /// <summary>Whether an abbreviation is also an ordinary word, as in "WEST BRANCH".</summary>
    public static bool IsAlsoWord(string name) => OrdinaryWord().IsMatch(name);

    /// <summary>"Date/Time_UTC" has the look of a zone's name, and is three words.</summary>
    private static string[] WordsOf(string word) => ZoneOfName(word) is null ? word.Split('/', '_') : [word];

    private static bool NamesZone(string word)
    {
        bool isPlainWord = word.Length <= 2 || (IsAlsoWord(word) && word.Any(char.IsLower));
        return !isPlainWord && (ZoneOfName(word) is not null || ZoneAbbreviations.IsAmbiguous(word));
    }

    private static double NumberOrZero(Group digits) =>
        digits.Success ? double.Parse(digits.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    private static (Regex, string) Phrase(string written, string zone) =>
        (new Regex($"(?<![a-z])({written})(?![a-z])", RegexOptions.IgnoreCase), zone);

    [GeneratedRegex(
        """
            ^(UTC|GMT)?\ ?(?<sign>[-+−–])\ ?
            ( (?<hours>[0-9]{1,2}) ([:.]?(?<minutes>[0-5][0-9])(?<![.]50)(:00)?)?    # +1, +0530 or +05:30
            | (?<hours>[0-9]{1,2}[.,](0|50?|75))                                    # +5.5
            )\ ?h?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SignedOffset();

    [GeneratedRegex(
        """
              Etc/GMT[-+][0-9]+
            | (?i:UTC|GMT)\ ?[-+−–]\ ?[0-9]+([:.,][0-9]+)*             # UTC+1
            | (?<=^|[\s(\[])[-+−][0-9]{2}:[0-9]{2}                     # +01:00
            | ([A-Z][a-z]+|US)(/[A-Z][A-Za-z_]+(-[A-Za-z]+)*)+(?![A-Za-z_]|\ ?[-+−–]\ ?[0-9])   # Europe/Berlin
            | \p{L}+
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex PossibleZone();

    [GeneratedRegex("^(west|wet|met|mest|est|ist|ast|cat|eat|wat|pet|cot|ict)$", RegexOptions.IgnoreCase)]
    private static partial Regex OrdinaryWord();
}
