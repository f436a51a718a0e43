namespace FloodForecast.Formats.Notices;

/// <summary>
/// Fits a notice into a text message. The link is never cut or dropped. What gives way is, in turn: the action, the end
/// of a long name, the end of a long impact, and then the last of the facts.
/// </summary>
/// <param name="TitleAt">Gives the title, from the place's name.</param>
/// <param name="Facts">With the most important first. The impact goes after that one.</param>
internal sealed record ShortText(Func<string, string> TitleAt, string Place, IReadOnlyList<string> Facts, string Link)
{
    /// <summary>The characters that an SMS of two segments holds, in the GSM alphabet.</summary>
    public const int Longest = 306;

    private const int ShortestPlace = 24;
    private const int ShortestImpact = 80;

    /// <summary>The words keep this much room, even beside a link so long that a third segment is needed.</summary>
    private const int LeastRoom = 200;

    private const string Ellipsis = "...";

    public string? Impact { get; init; }

    /// <summary>It is given whole or not at all, since half an order may be the wrong one.</summary>
    public string? Action { get; init; }

    private int Room => Math.Max(LeastRoom, Longest - $" {Link}".Length);

    /// <summary>Cuts between words, so that half a number is not read as a whole one.</summary>
    public static string Cut(string text, int longest)
    {
        if (text.Length <= longest)
        {
            return text;
        }

        int kept = longest - Ellipsis.Length;
        int lastSpace = text.LastIndexOf(' ', kept);

        // Some scripts have no spaces, and one long word may be most of what there is to say.
        bool keepsMost = lastSpace > kept / 2;
        if (keepsMost)
        {
            return text[..lastSpace].TrimEnd(' ', '.', ',', ':', ';') + Ellipsis;
        }

        bool splitsACharacter = char.IsHighSurrogate(text[kept - 1]);
        if (splitsACharacter)
        {
            kept--;
        }

        return text[..kept] + Ellipsis;
    }

    public override string ToString()
    {
        string whole = Words(Place, Impact, Action);
        if (whole.Length <= Room)
        {
            return $"{whole} {Link}";
        }

        string place = Shortened(Place, ShortestPlace, Words(Place, Impact));
        string? impact = Impact is null ? null : Shortened(Impact, ShortestImpact, Words(place, Impact));
        return $"{Cut(Words(place, impact), Room)} {Link}";
    }

    /// <summary>Cuts a part by as much as the words that hold it are too long.</summary>
    private string Shortened(string part, int shortest, string words) =>
        Cut(part, Math.Max(shortest, part.Length - (words.Length - Room)));

    private string Words(string place, string? impact, string? action = null)
    {
        string?[] sentences = [Facts[0], impact, .. Facts.Skip(1), action];
        return $"{TitleAt(place)}: {string.Join(' ', sentences.OfType<string>())}";
    }
}
