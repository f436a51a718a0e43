using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>The size of each unit in SI, by the names that it is written with. Names match in any case.</summary>
internal static partial class Units
{
    /// <summary>The metres in an international foot.</summary>
    public const double Foot = 0.3048;

    public const double MillimetresPerMetre = 1000;
    public const double MillimetresPerInch = 25.4;

    /// <summary>A regular expression for the word "unit" in many languages.</summary>
    public const string UnitWord =
        "units?|uom|(ma(ß|ss))?einheit|unit[eéà]s?|unidade?s?|eenheid|enhe[td]|yksikkö|jednost?ka|enota"
        + "|единиц[аы]( измерения)?|ед[.] ?изм[.]?|単位|单位|單位|단위";

    private const double SecondsPerHour = 3600;
    private const double SecondsPerDay = 86_400;

    /// <summary>The metres in each unit of length.</summary>
    public static readonly IReadOnlyDictionary<string, double> Length = SizesByName(
        new Unit(1, "m metre metres meter meters mASD mAOD mBDAT mNAP mNGF masl"),
        new Unit(0.01, "cm centimetre centimetres centimeter centimeters"),
        new Unit(0.001, "mm millimetre millimetres millimeter millimeters"),
        new Unit(0.1, "dm"),
        new Unit(1000, "km"),
        new Unit(Foot, "ft feet foot"),
        new Unit(Foot / 12, "in inch inches"),
        new Unit(3 * Foot, "yd"),
        new Unit(5280 * Foot, "mi")
    );

    /// <summary>The m³/s in each unit of discharge.</summary>
    public static readonly IReadOnlyDictionary<string, double> Discharge = SizesByName(
        new Unit(1, "m3/s m3s m³/s m^3/s m3_s m3s-1 cms cumec cumecs"),
        new Unit(0.001, "l/s lps dm3/s"),
        new Unit(0.001 / 60, "l/min"),
        new Unit(0.001 / SecondsPerHour, "l/h"),
        new Unit(1.0 / 60, "m3/min"),
        new Unit(1000 / SecondsPerDay, "ML/d ML/day MLD"),
        new Unit(1 / SecondsPerHour, "m3/h m³/h"),
        new Unit(1 / SecondsPerDay, "m3/d m³/d"),
        new Unit(Foot * Foot * Foot, "cfs ft3/s ft³/s ft^3/s ft3s cusec cusecs"),
        new Unit(1000 * Foot * Foot * Foot, "kcfs kft3/s")
    );

    /// <summary>The millimetres in each unit of rain, which is held in those and not in metres.</summary>
    public static readonly IReadOnlyDictionary<string, double> Rain = SizesByName(
        new Unit(1, "mm millimetre millimetres millimeter millimeters kg/m2 kg/m² l/m2 l/m²"),
        new Unit(MillimetresPerInch, "in inch inches")
    );

    /// <summary>The mm/h in each unit of the intensity of rain.</summary>
    public static readonly IReadOnlyDictionary<string, double> RainRate = SizesByName(
        new Unit(1, "mm/h mm/hr mm/hour mmh"),
        new Unit(MillimetresPerInch, "in/h in/hr in/hour")
    );

    public static bool IsKnown(string unit) => Length.ContainsKey(unit) || Discharge.ContainsKey(unit);

    /// <summary>Whether it is known neither as one of these nor as the unit of something else, such as °C.</summary>
    public static bool IsUnheardOf(string unit) =>
        !IsKnown(unit)
        && !Rain.ContainsKey(unit)
        && !RainRate.ContainsKey(unit)
        && !UnitSpellings.IsOfOtherQuantity(unit);

    /// <summary>Gives the usual name of the unit that is this long, which must be a known one.</summary>
    public static string NameOfLength(double metres) => Length.First(unit => unit.Value == metres).Key;

    /// <summary>Gives the usual name of the unit of discharge of this size, which must be a known one.</summary>
    public static string NameOfDischarge(double size) => Discharge.First(unit => unit.Value == size).Key;

    /// <summary>
    /// Gives a known name for a unit however it is spelt, without its brackets and its datum, as in <c>[m AOD]</c>,
    /// <c>cm+PNP</c> or <c>cubic feet per second</c>. A unit that is not known loses only its brackets.
    /// </summary>
    public static string Plain(string written)
    {
        string text = UnitSpellings.Narrow(CellText.Clean(written)).Trim('(', ')', '[', ']').Trim();
        if (text.Length is 0 or > UnitSpellings.LongestUnit)
        {
            return text;
        }

        return KnownNameOf(text) ?? KnownNameOf(UnitSpellings.Usual(text)) ?? text;
    }

    /// <summary>Whether a heading or a member's name says that it holds a unit, as <c>EENHEID_CODE</c> does.</summary>
    public static bool IsHeading(string heading) => UnitHeading().IsMatch(heading);

    private static string? KnownNameOf(string text)
    {
        string withoutSpaces = text.Replace(" ", "", StringComparison.Ordinal);
        if (IsKnown(withoutSpaces) || RainRate.ContainsKey(withoutSpaces))
        {
            return withoutSpaces;
        }

        string withoutDatum = UnitBeforeDatum().Match(text).Groups["unit"].Value;
        return IsKnown(withoutDatum) ? withoutDatum : null;
    }

    private static Dictionary<string, double> SizesByName(params Unit[] units)
    {
        Dictionary<string, double> sizes = new(StringComparer.OrdinalIgnoreCase);
        foreach (Unit unit in units)
        {
            foreach (string name in unit.Names.Split(' '))
            {
                sizes.Add(name, unit.Size);
            }
        }

        return sizes;
    }

    [GeneratedRegex(
        """
            ^(?:(?:in|en|em)\ )?
            (?: (?<unit>[a-z0-9/]{1,6}) $
              | (?<unit>met(?:er|re)s?|feet|[cm]?m|ft) [.,_]?\ ?\(?
                (?: \+ | ü | ue?\.?\ ?(?:A|M|NH?N)\b | a\.?[os]\.?[dl]\b | above | über | boven | t\.?o\.?v  # "above"
                  | (?: a\.?m\.?s\.?l | s\.?n\.?m | s\.?l\.?m | n\.?\ ?[pm]\.?\ ?m | n\.\ ?m | o\.?h | ö\.?h   # "above the sea"
                      | NAP|NAVD|NG[FV]D?|NH?N|MSL|AHD|PNP|SD|TAW|DNG|IGN|OD|CD|MLLW|LAT|RL|CGVD|DVR|Bpv|БС   # a datum
                    ) (?!\p{L})
            ) )
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UnitBeforeDatum();

    [GeneratedRegex(
        $"(^|[ _.])({UnitWord})([ _]?(code|name|symbol|of[ _]?measure(ment)?|de[ _]m[eé](sure|dida)))?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex UnitHeading();

    /// <param name="Names">Its spellings, with spaces between them and the usual one first.</param>
    private sealed record Unit(double Size, string Names);
}
