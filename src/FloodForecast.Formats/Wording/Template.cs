using System.Text.RegularExpressions;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Wording;

/// <summary>The words of one phrase, with named placeholders in braces. It gives one line of plain text.</summary>
internal sealed partial record Template(string Text)
{
    public IReadOnlyList<string> Placeholders => [.. Placeholder().Matches(Text).Select(NameOf).Distinct()];

    /// <summary>Whether a brace belongs to no placeholder.</summary>
    public bool HasStrayBrace => Placeholder().Replace(Text, "").AsSpan().ContainsAny('{', '}');

    /// <summary>Fills it in one pass, so that braces in a value stay as they are.</summary>
    public string Fill(IReadOnlyList<(string Name, string Value)> values)
    {
        string ValueOf(Match placeholder) =>
            values.FirstOrDefault(value => value.Name == NameOf(placeholder)).Value ?? placeholder.Value;

        return Placeholder().Replace(Text, ValueOf).OneLine();
    }

    private static string NameOf(Match placeholder) => placeholder.Groups[1].Value.Trim();

    [GeneratedRegex(@"\{([^{}]*)\}")]
    private static partial Regex Placeholder();
}
