using System.Text;
using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>
/// Rewrites the many spellings of a unit, in any language, as the short names that <see cref="Units"/> has.
/// </summary>
internal static partial class UnitSpellings
{
    /// <summary>Text with more characters than this is no unit.</summary>
    public const int LongestUnit = 60;

    /// <summary>What stands for what. Each is applied in turn, to small letters.</summary>
    private static readonly (Regex Written, string Usual)[] Rewrites =
    [
        // A raised 3 is often lost or garbled on its way through another program.
        Rewrite(@"(â?³|\^3|\*\*3|(?<=^m)[\uFFFD?](?=/))", "3"),
        Rewrite("㎥|立方米|立方公尺|立方メートル|куб[. ]*м|м3", "m3"),
        Rewrite("㎝|厘米|公分|センチ(メートル)?|센티미터|сантиметр[а-я]*|см", "cm"),
        Rewrite("㎜|毫米|公釐|ミリ(メートル)?|밀리미터|миллиметр[а-я]*|мм", "mm"),
        Rewrite(@"米|公尺|メートル|미터|метр[а-я]*|\bм\b", "m"),
        Rewrite(@"\bл\b", "l"),
        Rewrite(@"每|毎| (per|pro|par|por|al) |_per_", "/"),
        Rewrite(@" ?/ ?", "/"),
        Rewrite(@"(?<=[3l])[ .·*]?(s|h|d)\^?(-1|⁻¹)$", "/$1"),
        Rewrite(@"/(sec(ond[eo]?)?|sek(unde)?|seg(undo)?|с|сек|秒|초)\.?$", "/s"),
        Rewrite(@"/(hr|hour|std|stunde|heure|hora|ч|час|時|时|小时)\.?$", "/h"),
        Rewrite(@"/(day|tag|jour|d[ií]a|сут|日)\.?$", "/d"),
        Rewrite(@"^(cent[ií]|zenti)m[eè]t(er|re|ro|ri)[sn]?\b", "cm"),
        Rewrite(@"^mill?[ií]m[eè]t(er|re|ro|ri)[sn]?\b", "mm"),
        Rewrite(@"(\b|(?<=kubik))m[eè]t(er|re|ro|ri)[sn]?\b", "m"),
        Rewrite(@"\b(feet|foot|pieds?|pies|pés|fu(ß|ss))\b", "ft"),
        Rewrite(@"^(inch(es)?|pouces?|pulgadas?|zoll)\b", "in"),
        Rewrite(@"^mega ?lit(er|re)s?\b", "ml"),
        Rewrite(@"^lit(er|re|ro|ri)s?\b", "l"),
        Rewrite(@"^(cubic |cu\.? ?|kubik)(m|ft)\b", "${2}3"),
        Rewrite(@"^m (cubes?|c[uú]bicos?|cubi)\b", "m3"),
        // A pressure as a column of water is that column's height.
        Rewrite(@"^(m|cm|mm|ft|in) ?(of )?(h[2₂][o0]|ws|wc|wk|wg|ce|c\.?a\.?|water|вод\.? ?ст\.?)$", "$1"),
        // Japan's and Korea's datums come before the unit.
        Rewrite(@"^(t\.?p|a\.?p|o\.?p|y\.?p|el)[. +]*m$", "m"),
    ];

    /// <summary>Gives the text in small letters, with each spelling that it knows made the usual one.</summary>
    public static string Usual(string written)
    {
        string text = Narrow(written).ToLowerInvariant();
        foreach ((Regex spelling, string usual) in Rewrites)
        {
            text = spelling.Replace(text, usual);
        }

        return text;
    }

    /// <summary>Makes East Asia's wide forms of the letters and signs of ASCII the plain ones.</summary>
    public static string Narrow(string text)
    {
        const int WideOffset = '！' - '!';
        return Ascii.IsValid(text)
            ? text
            : string.Concat(text.Select(one => one is >= '！' and <= '～' ? (char)(one - WideOffset) : one));
    }

    /// <summary>Whether it is the unit of something that is no stage, discharge or rain, such as °C or kPa.</summary>
    public static bool IsOfOtherQuantity(string unit) => OtherUnit().IsMatch(unit);

    private static (Regex, string) Rewrite(string written, string usual) => (new Regex(written), usual);

    [GeneratedRegex(
        """
            [°º℃℉%]
            | ^( deg(rees?)?[\ _]?(c|f|k|celsius|fahrenheit)?|celsius|fahrenheit|c|f|k|percent|pct
               | [hkm]?pa|m?bar|psi[ag]?|atm|(mm|in)\ ?hg|m?v|volts?|vdc|m?a|hz|dbm?|w/m[2²]
               | (m|cm|ft)/s|km/h|mph|[µμum]s/cm|[µμ]s|[µμum]?g/(l|m[3³])|kg/s|pp[mt]|psu|ntu|fnu|ph
               | ms|s|sec|m[2²3³]|km[2²]|hm[3³]|af|ac(re)?-f(ee)?t|parameter\ [0-9]+
               )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex OtherUnit();
}
