using System.Text;
using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>AM and PM, in Latin letters of either width and in Chinese, Japanese and Korean.</summary>
internal static partial class HalfDays
{
    private const int Noon = 12;
    private const string EastAsianWords = "午前|上午|오전|[Ａａ]．?[Ｍｍ]．?|(?<pm>午後|下午|오후|[Ｐｐ]．?[Ｍｍ]．?)";

    /// <summary>Whether a cell is such a word and no more.</summary>
    public static bool IsWord(string cell) => Word().IsMatch(cell);

    /// <summary>Gives a text without its East Asian word, which may stand before the clock or after it.</summary>
    /// <param name="word">Empty if it has none.</param>
    public static string Without(string text, out string word)
    {
        word = Ascii.IsValid(text) ? "" : EastAsianWord().Match(text).Value;
        return word.Length == 0 ? text : string.Join(' ', text.Split(word, 2, StringSplitOptions.TrimEntries)).Trim();
    }

    /// <summary>Moves a time into the half of its day that a word names. Null if the two do not fit.</summary>
    public static Timestamp? Apply(string word, Timestamp time)
    {
        Match half = Word().Match(word);
        bool isAfternoon = half.Groups["pm"].Success;
        int hour = time.Local.Hour;
        if (!half.Success || (hour > Noon && !isAfternoon))
        {
            return null;
        }

        int meant = (hour % Noon) + (isAfternoon ? Noon : 0);
        return time with { Local = time.Local.PlusHours(meant - hour) };
    }

    [GeneratedRegex(
        $@"^({EastAsianWords}|(a|(?<pm>p))\.?m\.?)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Word();

    [GeneratedRegex(EastAsianWords, RegexOptions.ExplicitCapture)]
    private static partial Regex EastAsianWord();
}
