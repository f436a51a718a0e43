using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Wording;

/// <summary>What an agency's phrase must hold to be used in place of the English one.</summary>
internal static partial class PhraseRules
{
    /// <summary>A longer phrase could push a message past what a service takes.</summary>
    private const int LongestPhrase = 300;

    private const int DaysInWeek = 7;
    private const int MonthsInYear = 12;

    /// <summary>An agency with one zone need not name it.</summary>
    private const string OptionalPlaceholder = "zone";

    /// <summary>Says what is wrong with a phrase, with no full stop. Null if it can be used.</summary>
    /// <param name="key">One of the English file's keys.</param>
    public static string? Objection(string key, Template phrase)
    {
        if (phrase.Text.OneLine().Trim().Length == 0)
        {
            return "it has no words";
        }

        if (phrase.Text.Length > LongestPhrase)
        {
            return $"it has {phrase.Text.Length} characters, and the most is {LongestPhrase}";
        }

        return ToPlaceholders(phrase, PhraseBook.EnglishTemplates[key]) ?? ToForm(key, phrase.Text);
    }

    private static string? ToPlaceholders(Template phrase, Template english)
    {
        if (phrase.HasStrayBrace)
        {
            return "a brace is not one of a pair, as in {height}";
        }

        string? unknown = phrase.Placeholders.Except(english.Placeholders).FirstOrDefault();
        if (unknown is not null)
        {
            return $"unknown placeholder {unknown.Quoted()}.{Suggestion.OrChoices(unknown, english.Placeholders)}";
        }

        string? missing = english.Placeholders.Except([.. phrase.Placeholders, OptionalPlaceholder]).FirstOrDefault();
        return missing is null ? null : $"it must hold {{{missing}}}, as in \"{english.Text}\"";
    }

    private static string? ToForm(string key, string text) =>
        key switch
        {
            "language" or "voice.language" when !LanguageTag().IsMatch(text) =>
                $"{text.Quoted()} is not a tag such as 'es' or 'pt-BR'",
            "decimal_mark" when text is not ("." or "," or "٫") => "it must be a point or a comma",
            "time.weekdays" or "voice.weekdays" when !Lists(text, DaysInWeek) =>
                "it must be 7 names with commas between, from Monday",
            "time.months" when !Lists(text, MonthsInYear) => "it must be 12 names with commas between",
            _ => null,
        };

    private static bool Lists(string text, int count)
    {
        string[] names = text.OneLine().Split(',', StringSplitOptions.TrimEntries);
        return names.Length == count && names.All(name => name.Length > 0);
    }

    /// <summary>XML Schema's <c>language</c>, which CAP requires.</summary>
    [GeneratedRegex(@"\A[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*\z")]
    private static partial Regex LanguageTag();
}
