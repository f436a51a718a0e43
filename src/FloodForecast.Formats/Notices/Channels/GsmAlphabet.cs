namespace FloodForecast.Formats.Notices.Channels;

/// <summary>
/// The 7-bit alphabet of text messages (3GPP TS 23.038). One character outside it cuts a segment from 160 to 70.
/// </summary>
internal static class GsmAlphabet
{
    private const string BeyondAscii = "£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà€";

    /// <summary>Replaces typographic signs by plain ones. Letters are kept, so that no name is misspelt.</summary>
    /// <returns>The text as it was, if it needs the larger alphabet anyway.</returns>
    public static string Fit(string text)
    {
        string plain = string.Join(' ', text.Split(' ').Select(PlainWord));
        return plain.All(Has) ? plain : text;
    }

    private static bool Has(char character) =>
        character is '\n' or (>= ' ' and <= '~' and not '`') || BeyondAscii.Contains(character);

    private static string PlainWord(string word)
    {
        bool isLink = word.Contains("://", StringComparison.Ordinal);
        return isLink ? word : string.Concat(word.Select(Plain));
    }

    private static string Plain(char character) =>
        character switch
        {
            '²' => "2",
            '³' => "3",
            '°' => " deg",
            '‘' or '’' or '‚' or '´' or '`' => "'",
            '“' or '”' or '„' or '«' or '»' => "\"",
            '‐' or '‑' or '–' or '—' or '−' or '·' => "-",
            '…' => "...",
            '→' => "->",
            '←' => "<-",
            '±' => "+/-",
            '×' => "x",
            '\u00A0' or '\u2009' or '\u202F' => " ",
            _ => character.ToString(),
        };
}
