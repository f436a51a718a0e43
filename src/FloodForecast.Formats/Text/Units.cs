using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>The size of each unit in SI, by the names that it is written with. Names match in any case.</summary>
internal static partial class Units
{
    /// <summary>The metres in an international foot.</summary>
    public const double Foot = 0.3048;

    public const double MillimetresPerMetre = 1000;
    public const double MillimetresPerInch = 25.4;

    private const double SecondsPerHour = 3600;
    private const double SecondsPerDay = 86_400;

    /// <summary>The metres in each unit of length.</summary>
    public static readonly IReadOnlyDictionary<string, double> Length = SizesByName(
        new Unit(1, "m metre metres meter meters mASD mAOD mBDAT mNAP mNGF masl"),
        new Unit(0.01, "cm centimetre centimetres centimeter centimeters"),
        new Unit(0.001, "mm millimetre millimetres millimeter millimeters"),
        new Unit(1000, "km"),
        new Unit(Foot, "ft feet foot"),
        new Unit(Foot / 12, "in inch inches"),
        new Unit(5280 * Foot, "mi")
    );

    /// <summary>The m³/s in each unit of discharge.</summary>
    public static readonly IReadOnlyDictionary<string, double> Discharge = SizesByName(
        new Unit(1, "m3/s m3s m³/s m^3/s m3_s m3s-1 cms cumec cumecs"),
        new Unit(0.001, "l/s"),
        new Unit(1000 / SecondsPerDay, "ML/d ML/day"),
        new Unit(1 / SecondsPerHour, "m3/h m³/h"),
        new Unit(1 / SecondsPerDay, "m3/d m³/d"),
        new Unit(Foot * Foot * Foot, "cfs ft3/s ft³/s ft^3/s ft3s cusec cusecs"),
        new Unit(1000 * Foot * Foot * Foot, "kcfs")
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

    /// <summary>Gives the usual name of the unit that is this long, which must be a known one.</summary>
    public static string NameOfLength(double metres) => Length.First(unit => unit.Value == metres).Key;

    /// <summary>Gives the usual name of the unit of discharge of this size, which must be a known one.</summary>
    public static string NameOfDischarge(double size) => Discharge.First(unit => unit.Value == size).Key;

    /// <summary>
    /// Strips a unit of its brackets and its datum, as in <c>[m AOD]</c> or <c>cm+PNP</c>. A unit that is not known
    /// loses only its brackets.
    /// </summary>
    public static string Plain(string written)
    {
        string text = written.Trim().Trim('(', ')', '[', ']').Trim();
        string withoutSpaces = text.Replace(" ", "", StringComparison.Ordinal);
        if (IsKnown(withoutSpaces))
        {
            return withoutSpaces;
        }

        string withoutDatum = UnitBeforeDatum().Match(text).Groups["unit"].Value;
        return IsKnown(withoutDatum) ? withoutDatum : text;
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
            ^(?:in\ )? (?<unit>[a-z]{1,6})
            (?: $
              | \.?\ ? (?: \+ | ü | a\.?[os] | above          # "above", as in cm+PNP, m ü. NN or m a.s.l.
                         | NA[PV]|NG[FV]|NH?N|MSL|AHD|PNP|SD  # the name of a datum
            ) )
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UnitBeforeDatum();

    /// <param name="Names">Its spellings, with spaces between them and the usual one first.</param>
    private sealed record Unit(double Size, string Names);
}
