using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>Reads what a series' name says of its place, its quantity and its unit.</summary>
internal static partial class SeriesNames
{
    /// <summary>
    /// Finds the unit at the end of a name, as in <c>stage_cm</c>, <c>Level in cm</c> or <c>Stage (ft)</c>. Null if
    /// there is no known one.
    /// </summary>
    public static string? UnitIn(string name)
    {
        string unit = Units.Plain(UnitSuffix().Match(UnitSpellings.Narrow(name)).Groups["unit"].Value);
        if (IsRain(name, unit))
        {
            return unit;
        }

        if (Units.IsKnown(unit))
        {
            return IsOrdinaryWord(unit, name) ? null : unit;
        }

        // A logger may put a remark after the unit, as in "Level, cm (S/N: 1)".
        int remark = name.LastIndexOf(" (", StringComparison.Ordinal);
        bool mayHaveUnitBeforeRemark = remark > 0 && name.AsSpan(0, remark).Contains(", ", StringComparison.Ordinal);
        return mayHaveUnitBeforeRemark ? UnitIn(name[..remark]) : null;
    }

    /// <summary>Whether it has a word for a stage, a discharge or just a measured value.</summary>
    public static bool NamesQuantity(string name) =>
        StageWord().IsMatch(name) || DischargeWord().IsMatch(name) || MeasuredWord().IsMatch(name);

    /// <summary>Whether its words say that it is something else than a stage, a discharge or rain.</summary>
    public static bool IsOtherQuantity(string name) =>
        OtherQuantityWord().IsMatch(name) && !RiverWord().IsMatch(name) && !DischargeWord().IsMatch(name);

    /// <summary>Judges by the unit or, if there is none, by the words of the name.</summary>
    public static bool IsDischarge(string name, string? unit) =>
        unit is null ? DischargeWord().IsMatch(name) : Units.Discharge.ContainsKey(unit);

    /// <summary>Rain is also a town's name, so a word for a stage or another quantity's unit outweighs it.</summary>
    public static bool IsRain(string name, string? unit)
    {
        bool fitsRain = unit is null || Units.Rain.ContainsKey(unit) || Units.RainRate.ContainsKey(unit);
        return fitsRain && RainWord().IsMatch(name) && !RiverWord().IsMatch(name) && !DischargeWord().IsMatch(name);
    }

    /// <summary>"Total" does not say so, since loggers give that name to the rain of one interval.</summary>
    public static bool IsRunningTotal(string name) => RunningTotalWord().IsMatch(name);

    /// <summary>Whether the words of a name say that it is a stage.</summary>
    public static bool IsStage(string name) => StageWord().IsMatch(name) && !DischargeWord().IsMatch(name);

    /// <summary>The name under which a gauge's rain is read back as amounts, however the gauge reports.</summary>
    public static string OfRain(string gauge) =>
        gauge.EndsWith("_rain_mm", StringComparison.Ordinal) ? gauge : $"{gauge}_rain_mm";

    /// <summary>Strips a name of its quantity and its unit.</summary>
    public static string PlaceIn(string name)
    {
        string withoutUnit = UnitIn(name) is null ? name : UnitSuffix().Replace(name, "");
        string withoutQuantity = StageWord().Replace(DischargeWord().Replace(withoutUnit, ""), "");
        if (IsRain(name, UnitIn(name)))
        {
            withoutQuantity = RunningTotalWord().Replace(RainWord().Replace(withoutQuantity, ""), "");
        }

        return withoutQuantity.Trim(' ', '_', '-', '.');
    }

    /// <summary>The "in" of "level in" is a word. It is a unit in brackets, or as in <c>stage_in</c>.</summary>
    public static bool IsOrdinaryWord(string unit, string name)
    {
        bool isDoubtful = unit is "in" or "mi" or "km" && name.EndsWith(unit, StringComparison.Ordinal);
        bool isStageSuffix = StageWord().IsMatch(name) && name.EndsWith($"_{unit}", StringComparison.Ordinal);
        return isDoubtful && !isStageSuffix;
    }

    [GeneratedRegex(
        """
              (,?\ in|,)? [_\ ] (?<unit>m3_s|[^_\ ()\[\]]+) $      # the last word: stage_cm, Level in cm
            | [_\ ]* [(\[] \s* (?<unit>[^()\[\]]+?) \s* [)\]] $    # in brackets: Stage (ft)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UnitSuffix();

    [GeneratedRegex(
        "(?<![a-z])(discharge|flow|streamflow|abfluss|durchfluss|d[eé]bit|vaz[aã]o|caudal|debiet|afvoer|portata"
            + "|przepływ|průtok|pretok|vannføring|расход)(?![a-z])|流量|유량|^q$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex DischargeWord();

    [GeneratedRegex("(?<![a-z])(stage|level|depth|height)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex StageWord();

    [GeneratedRegex("(?<![a-z])(stage|level|pegel|wasserstand)(?![a-z])|уровень|水位|수위", RegexOptions.IgnoreCase)]
    private static partial Regex RiverWord();

    [GeneratedRegex(
        "(?<![a-z])(rain(fall)?|precip(itation)?|prcp|p[.]obs|niederschlag|pluie|chuva|lluvia|pioggia|neerslag"
            + @"|pr[eé]cipita(tions|ci[oó]n|[cç][aã]o|zion[ei])|nederbörd\w*|nedbør|sademäärä|opady?|srážky)(?![a-z])"
            + "|осадки|雨量|降水|강수량|강우량",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex RainWord();

    [GeneratedRegex(
        "(?<![a-z])(cumulative|accumulated|running|counter)(?![a-z])|累[加計计積积]|누[적가]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex RunningTotalWord();

    [GeneratedRegex(
        @"(?<!\p{L})(value|wert|valeur|valor|water\w*|wasser\w*|pegel\w*|niveau|nivel|hauteur|cota|head|pressure|h|w)(?!\p{L})"
            + "|уровень|水位|수위",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MeasuredWord();

    [GeneratedRegex(
        @"(?<![a-z])((water|air|wasser|luft)?temp([eé]rat\w+)?|batt(ery|erie)?|volt(age|s)?|spannung|humidity|conductivity"
            + "|leitf(ä|ae)higkeit|turbidity|salinity|velocity|rssi|snr|latitude|longitude)(?![a-z])"
            + "|(?<![a-z])((?-i:pH|Temp(?=[A-Z]))|ph$|oxyg[eè]n|ox[ií]g[eê]ni?o|sauerstoff|conduc?tivi[dt])"
            + "|(?<![a-z])(turbid|trübung|nitr[ai]t|nitrog|ph?osphat|fosfat|chlorid|chlorophyll|alkalinity)"
            + "|[ _](type|id|index|count)$|(?-i:[a-z0-9]Status)$"
            + "|температура|[水気气]温|温度|电压|電圧|[수기]온",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherQuantityWord();
}
