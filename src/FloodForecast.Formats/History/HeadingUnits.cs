using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>Finds the unit that a column's heading states, wherever in it that stands.</summary>
internal static partial class HeadingUnits
{
    /// <summary>
    /// Reads <c>Level (cm) mean</c> and <c>Stage in m AOD</c>. The unit may be one that is not known, as in
    /// <c>Level [fathoms]</c>, so that it is never taken for metres. Null if there is none.
    /// </summary>
    public static string? In(string heading)
    {
        string text = UnitSpellings.Narrow(heading);
        if (ScaledUnitIn(text) is null && Factor().Match(text) is { Success: true } factor)
        {
            string rest = Factor().Replace(text, "").Replace("()", "", StringComparison.Ordinal).Trim(' ', '_');
            return $"{In(rest)} {factor.Value.Trim()}".Trim();
        }

        return SeriesNames.UnitIn(heading)
            ?? ScaledUnitIn(text)
            ?? KnownUnitIn(text)
            ?? OtherUnitIn(text)
            ?? UnheardOfUnitIn(text)
            ?? UnitAmongWordsOf(text);
    }

    /// <summary>Whether a unit is one such as <c>m x100</c>, whose factor can be meant either way.</summary>
    public static bool HasFactor(string unit) => Factor().IsMatch(unit) || Scaled().IsMatch(unit);

    /// <summary>Whether a text that is no known unit has the look of one, and not that of a name or a remark.</summary>
    public static bool LooksLikeUnit(string text) => UnitShape().IsMatch(text) && !Remark().IsMatch(text);

    /// <summary>
    /// Gives <c>0.1 m</c> or <c>1000 m3/s</c> whole. It is no known unit, and so is never taken for one.
    /// </summary>
    private static string? ScaledUnitIn(string heading) =>
        BracketsOf(heading)
            .FirstOrDefault(text => Units.IsKnown(Units.Plain(Scaled().Match(text).Groups["unit"].Value)));

    /// <summary>Reads <c>waterLevelCm</c>, <c>level-cm</c> and <c>cm_level</c>.</summary>
    private static string? UnitAmongWordsOf(string heading)
    {
        string words = WordBreak().Replace(heading, " ");
        bool isOfRiver = SeriesNames.NamesQuantity(words) && !SeriesNames.IsOtherQuantity(words);
        return isOfRiver && UnitWord().Match(words) is { Success: true } unit ? unit.Value.ToLowerInvariant() : null;
    }

    private static string? KnownUnitIn(string heading)
    {
        IEnumerable<string> tails = TailsOf(heading).Where(tail => !SeriesNames.IsOrdinaryWord(tail, heading));
        IEnumerable<string> words = WordBetweenUnderscores().Matches(heading).Select(match => match.Value);
        return BracketsOf(heading).Concat(tails).Concat(words).FirstOrDefault(Units.IsKnown);
    }

    /// <summary>Outside brackets only the unmistakable count, since the end of <c>sand_bar</c> is no unit.</summary>
    private static string? OtherUnitIn(string heading)
    {
        string afterComma = Units.Plain(AfterComma().Match(heading).Groups["unit"].Value);
        IEnumerable<string> tails = TailsOf(heading).Where(tail => ClearlyOtherUnit().IsMatch(tail));
        return BracketsOf(heading).Append(afterComma).Concat(tails).FirstOrDefault(unit => IsOtherUnit(unit, heading));
    }

    /// <summary>After a place's name, a word in round brackets is more likely a remark.</summary>
    private static string? UnheardOfUnitIn(string heading)
    {
        bool mayHaveUnit = SeriesNames.NamesQuantity(heading) || heading.EndsWith(']');
        return mayHaveUnit ? BracketsOf(heading).FirstOrDefault(LooksLikeUnit) : null;
    }

    private static IEnumerable<string> BracketsOf(string heading) =>
        Bracketed().Matches(heading).Select(match => Units.Plain(match.Groups["unit"].Value));

    /// <summary>Gives each ending of a heading that could be a unit, the longest first.</summary>
    private static IEnumerable<string> TailsOf(string heading) =>
        TailStart().Matches(heading).Select(match => Units.Plain(heading[(match.Index + match.Length)..]));

    /// <summary>The A of "Level (A)" tells one sensor from another.</summary>
    private static bool IsOtherUnit(string unit, string heading)
    {
        bool isLabel = unit is [not ('V' or '%' or '℃' or '℉')] && !SeriesNames.IsOtherQuantity(heading);
        return !isLabel && (UnitSpellings.IsOfOtherQuantity(unit) || Units.RainRate.ContainsKey(unit));
    }

    [GeneratedRegex(@"[(\[]\s*(?<unit>[^()\[\]]+?)\s*([)\]]|(?=[(\[]))")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^(in )?[x×*]? ?(0[.,]0*1|(1/)?10+|1[ ,.]000|10\^?-?[0-9³]|1e-?[0-9]) ?[x×*]? ?(?<unit>\p{L}.*)$")]
    private static partial Regex Scaled();

    /// <summary>Matches the factor of <c>Level (m) x100</c>, <c>level_x10</c> and <c>Stage (m/100)</c>.</summary>
    [GeneratedRegex(
        """
            ( (?<![\p{L}0-9])x | [×*÷] | (?<=([)\]]|\b([cm]?m|ft))\ ?)[X/] ) \ ?
            ( 0[.,]0*1 | 1[\ ,.]000 | 10\^?-?[1-9²³] | 10+ | 1[eE]-?[0-9] ) (?![\p{L}0-9]|\ ?m[lL])
            | (?<![\p{L}0-9.,]) 10+\ ?[x×] (?![\p{L}0-9])
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Factor();

    [GeneratedRegex(@"[_.{}<>-]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    /// <summary>After a number, as in "level 10 cm", it gives the sensor's place.</summary>
    [GeneratedRegex("(?<=^|[^0-9] )(cm|mm|ft|feet|cfs|m3s|lps)(?=$| (?!per |s$|h$))", RegexOptions.IgnoreCase)]
    private static partial Regex UnitWord();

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
