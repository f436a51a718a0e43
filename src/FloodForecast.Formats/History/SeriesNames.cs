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

    /// <summary>
    /// Finds the unit that a heading states anywhere in it, as in <c>Level (cm) mean</c> or <c>Stage in m AOD</c>.
    /// It may be one that is not known, as in <c>Level [fathoms]</c>, which must never be taken for metres.
    /// </summary>
    public static string? UnitStatedIn(string heading)
    {
        if (UnitIn(heading) is { } known)
        {
            return known;
        }

        string text = UnitSpellings.Narrow(heading);
        string[] bracketed = [.. Bracketed().Matches(text).Select(match => Units.Plain(match.Groups["unit"].Value))];
        string[] tails =
        [
            .. TailStart().Matches(text).Select(match => Units.Plain(text[(match.Index + match.Length)..])),
        ];
        string[] words = [.. WordBetweenUnderscores().Matches(text).Select(match => match.Value)];
        string afterComma = Units.Plain(AfterComma().Match(text).Groups["unit"].Value);

        // A lone letter at the end, as in pier_a, is seldom a unit.
        IEnumerable<string> likely = bracketed
            .Append(afterComma)
            .Concat(tails.Where(tail => ClearlyOtherUnit().IsMatch(tail)));
        return bracketed
            .Concat(tails.Where(tail => !IsOrdinaryWord(tail, heading)))
            .Concat(words)
            .FirstOrDefault(Units.IsKnown)
            ?? likely.FirstOrDefault(unit => IsOtherUnit(unit, heading))
            ?? bracketed.FirstOrDefault(unit => NamesQuantity(heading) && LooksLikeUnit(unit));
    }

    /// <summary>Whether a text that is no known unit has the look of one, and not that of a name or a remark.</summary>
    public static bool LooksLikeUnit(string text) => UnitShape().IsMatch(text) && !Remark().IsMatch(text);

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

    private static bool NamesQuantity(string name) =>
        StageWord().IsMatch(name) || DischargeWord().IsMatch(name) || MeasuredWord().IsMatch(name);

    /// <summary>The A of "Level (A)" tells one sensor from another.</summary>
    private static bool IsOtherUnit(string unit, string heading)
    {
        bool isLabel = unit is [not ('V' or '%' or '℃' or '℉')] && !IsOtherQuantity(heading);
        return !isLabel && (UnitSpellings.IsOfOtherQuantity(unit) || Units.RainRate.ContainsKey(unit));
    }

    /// <summary>The "in" of "level in" is a word. It is a unit in brackets, or as in <c>stage_in</c>.</summary>
    private static bool IsOrdinaryWord(string unit, string name)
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
        "(?<![a-z])(rain(fall)?|precip(itation)?|prcp|p[.]obs|niederschlag|pluie|chuva|lluvia|pioggia|neerslag)(?![a-z])"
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
            + "|температура|[水気气]温|温度|电压|電圧|[수기]온",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherQuantityWord();

    [GeneratedRegex(@"[(\[]\s*(?<unit>[^()\[\]]+?)\s*([)\]]|(?=[(\[]))")]
    private static partial Regex Bracketed();

    /// <summary>Matches what may come just before a unit that ends a heading.</summary>
    [GeneratedRegex(@"[ _,:]+|(?<=\p{L}{2})[/.](?![sdh]$)")]
    private static partial Regex TailStart();

    /// <summary>Matches the unit of <c>Level_cm_Avg</c>.</summary>
    [GeneratedRegex("(?<=_)(cm|mm|m|ft|feet|cfs|m3s)(?=_(avg|mean|min|max|smp|raw|[0-9]+)$)", RegexOptions.IgnoreCase)]
    private static partial Regex WordBetweenUnderscores();

    [GeneratedRegex(@", (?<unit>[^,()]+?)( \(.*)?$")]
    private static partial Regex AfterComma();

    [GeneratedRegex("^([°º][CF]|[℃℉%]|deg_?[CF]|[hk]Pa|mbar|psi[ag]?|mV|mA)$", RegexOptions.IgnoreCase)]
    private static partial Regex ClearlyOtherUnit();

    /// <summary>Matches one word that starts with no capital, or a ratio.</summary>
    [GeneratedRegex(@"^([\p{Ll}\p{Lo}\uFFFD][^\s]{0,14}|[\p{L}0-9³² .^-]{1,15}/\p{Ll}{1,6}|[A-Z]{2,4}D)$")]
    private static partial Regex UnitShape();

    [GeneratedRegex(
        """
            ^( avg|mean|average|median|min(imum)?|max(imum)?|raw|obs|sim|calc|corr|inst|est|abs|rel|smp|tot(al)?|sum|copy
             | new|old|main|backup|spare|primary|secondary|manual|auto(matic)?|final|provisional|actual|current|forecast
             | (up|down)(stream)?|upper|lower|left|right|north|south|east|west|[ud]/s|n/a|inlet|outlet|town|river|bridge|weir
             | radar|sensor|logger|staff|float|bubbler|ultrasonic|none|neu|alt|roh|mittel|amont|aval|.*(ed|ly|prüft)
             | NAVD|NGVD|AHD|AOD|[a-z]|.*[0-9]
             )\.?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Remark();
}
