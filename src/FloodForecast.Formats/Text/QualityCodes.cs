using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>
/// Reads quality words. A number means what its maker says, so only that maker's reader can judge it.
/// </summary>
internal static partial class QualityCodes
{
    /// <summary>Text with more characters than this is a remark, and no code.</summary>
    private const int LongestCode = 80;

    /// <summary>
    /// Judges a cell or a member that states a quality. <c>false</c> is bad, and an empty one usable.
    /// </summary>
    public static Quality Judge(string written)
    {
        if (written.Length > LongestCode)
        {
            return Quality.Unknown;
        }

        string text = CellText.Clean(written);
        if (text is "" or "-")
        {
            return Quality.Usable;
        }

        string words = WordBreak().Replace(text, " ");
        if (SaysNoFault().IsMatch(words))
        {
            return Quality.Usable;
        }

        if (BadWord().IsMatch(words))
        {
            return Quality.Bad;
        }

        return UsableWord().IsMatch(words) ? Quality.Usable : Quality.Unknown;
    }

    public static bool IsBad(string written) => written.Length > 0 && Judge(written) == Quality.Bad;

    /// <summary>
    /// Whether a heading or a member's name says that it holds a quality, as <c>Quality Code</c> does.
    /// </summary>
    public static bool IsHeading(string heading) => QualityHeading().IsMatch(WordBreak().Replace(heading, " ").Trim());

    /// <summary>Matches what parts the words of <c>Bad_NotConnected</c> or <c>quality-code</c>.</summary>
    [GeneratedRegex(@"[\s_.\-]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(
        @"^(no|not|non|kein|ohne|sans|sin|sem) (error|fault|suspect|missing|fehler|erreur|erro)s?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SaysNoFault();

    [GeneratedRegex(
        """
            ^(undated|future|range|clock|spike|rate|stuck|marked|false|no)$     # FloodForecast's own flags, and a no
            | \b( bad|invalid|missing|suspect(ed)?|suspicious|fail(ed|ure)?|fault(y)?|error|erroneous|rejected|unusable
                | doubtful|dubious|questionable|unreliable|uncertain|implausible|wrong|deleted|discarded|nok|eqp|mnt
                | not\ (ok|good|valid|usable|reliable|plausible)|out\ of\ range|no\ data|malfunction|maintenance
                | schlecht|ung(ü|ue)ltig|fehler(haft)?|falsch|(un|nicht\ )plausibel|zweifelhaft|fraglich|verd(ä|ae)chtig
                | gest(ö|oe)rt|st(ö|oe)rung|l(ü|ue)cke|ausfall
                | mauvaise?|douteu(x|se)|invalide|suspecte|erron[ée]e?|manquante?|incertaine?
                | mal[oa]|dudos[oa]|sospechos[oa]|inv[áa]lid[oa]|err[óô]ne[oa]|rechazad[oa]
                | ruim|duvidos[oa]|suspeit[oa]|reprovad[oa]|errat[oa]|sospett[oa]|dubbi[oa]|non\ valid[oa]
                | slecht|ongeldig|onbetrouwbaar|afgekeurd|twijfelachtig|verdacht|hiaat(waarde)?
                | d[åa]rlig|dålig|ugyldig|ogiltig|błędn[ya]|wątpliw[ya]
                | брак|ошибка|плох(о|ое)|недостоверн\w*|сомнительн\w*
                )\b
            | 欠測|異常|异常|可疑|无效|無効|错误|缺测|불량|결측|오류
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex BadWord();

    [GeneratedRegex(
        """
            \b( ok|good|true|yes|valid(ated)?|fair|excellent|normal|pass(ed)?|(un)?approved|provisional|preliminary
              | (un)?checked|(un)?verified|raw|estimated?|measured|final|working|complete|fallback
              | gut|g(ü|ue)ltig|(un)?gepr(ü|ue)ft|roh(daten)?|plausibel|bon(ne)?|valid[ée]e?|brute?|provisoire
              | buen[oa]|v[áa]lid[oa]|bo[ma]|bruto|aprovad[oa]|buon[oa]|goed|normale|(on)?gecontroleerd|definitief|норма
              )\b
            | 正常|정상
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex UsableWord();

    [GeneratedRegex(
        """
            (^|\ )
            ( flags?|quality|qual|qc|qa|qf|qflag|qualifiers?|grade|validity
            | qualit(ä|ae|a)t|g(ü|ue)te|qualit[ée]|qualification|calidad|qualidade|qualit[àa]|kwaliteit(soordeel)?
            | kvalitet|jakość|качество|品質|フラグ|质量|품질
            )
            (\ ?(code|cd|flag|name|id|level|status|description|kode))? $
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex QualityHeading();
}
