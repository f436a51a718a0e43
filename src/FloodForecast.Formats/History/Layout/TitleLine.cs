using System.Text.RegularExpressions;

namespace FloodForecast.Formats.History.Layout;

/// <summary>A line above a table, such as <c>Station: Alder Bridge</c>.</summary>
/// <param name="Label">Empty if it has none.</param>
/// <param name="Value">What follows the label, or else the whole line.</param>
internal sealed partial record TitleLine(string Label, string Value)
{
    /// <summary>Whether its label says that it names a station, a sensor or a parameter.</summary>
    public bool NamesSeries => Value.Length > 0 && HeadingWords.NamesSeries(Label);

    /// <summary>Whether it only marks a page or a period, and so tells no gauge from another.</summary>
    public bool MarksPart => !NamesSeries && Part().IsMatch($"{Label} {Value}");

    public static TitleLine Of(string line)
    {
        string text = line.Trim('#', ' ', '[', ']', '*', '=', '-');
        string[] parts = text.Split([':', '='], 2, StringSplitOptions.TrimEntries);
        if (parts.Length == 2 && !parts[0].Any(char.IsAsciiDigit))
        {
            return new TitleLine(parts[0], parts[1]);
        }

        // The cells of "Station,Alder" come with a space between them.
        string[] words = text.Split(' ', 2, StringSplitOptions.TrimEntries);
        bool startsWithLabel = words.Length == 2 && HeadingWords.NamesSeries(words[0]);
        return startsWithLabel ? new TitleLine(words[0], words[1]) : new TitleLine("", text);
    }

    [GeneratedRegex(
        """
            \b( page|seite|p[áa]gina|continued|end\ of|(19|20)[0-9]{2}|[0-9]{1,2}:[0-9]{2}
              | january|february|march|april|may|june|july|august|september|october|november|december
              )\b
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Part();
}
