using System.Text.RegularExpressions;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>A notice in words for the ear: with no address, and with its units and days in full.</summary>
internal static partial class Speech
{
    private const string LanguageKey = "voice.language";

    /// <summary>The phrase that says each unit, by its symbol.</summary>
    private static readonly Dictionary<string, string> Units = new()
    {
        ["m"] = "voice.metres",
        ["cm"] = "voice.centimetres",
        ["ft"] = "voice.feet",
        ["in"] = "voice.inches",
        ["m³/s"] = "voice.cubic_metres",
        ["cfs"] = "voice.cubic_feet",
    };

    /// <summary>An agency's own language must not be read by an English voice.</summary>
    public static string LanguageOf(NoticeText text) =>
        text.Phrases.Untranslated.Contains(LanguageKey) ? text.Phrases.Language : text.Phrases.Say(LanguageKey);

    public static string Of(NoticeText text)
    {
        PhraseBook phrases = text.Phrases;

        // A voice may spell out a word in capitals.
        string title = text.Title.ToLowerInvariant();
        string facts = Address().Replace(string.Join(' ', text.FullFacts), "");
        facts = DayAndTime().Replace(facts, time => SayTime(time, text));
        facts = Unit().Replace(facts, unit => phrases.Say(Units[unit.Value]));
        return $"{phrases.Say("voice.opening")} {Address().Replace(title, "")}. {facts}";
    }

    /// <summary>The zone is left out, since its letters mean little when spoken.</summary>
    private static string SayTime(Match time, NoticeText text)
    {
        string[] shortDays = text.Phrases.Say("time.weekdays").Split(',', StringSplitOptions.TrimEntries);
        string[] fullDays = text.Phrases.Say("voice.weekdays").Split(',', StringSplitOptions.TrimEntries);
        int day = Array.IndexOf(shortDays, time.Groups["day"].Value);
        return day < 0 ? time.Value : $"{fullDays[day]} {time.Groups["clock"].Value}";
    }

    [GeneratedRegex(@"\S+://\S+")]
    private static partial Regex Address();

    [GeneratedRegex(@"(?<day>\S+) (?<clock>(\d{1,2}\.? \S+ (\d{4} )?)?\d\d:\d\d)( ([A-Z]{3,5}|[+-]\d{2,4})\b)?")]
    private static partial Regex DayAndTime();

    /// <summary>"in" is also a word, so it is a unit only where it ends a clause or gives a rate.</summary>
    [GeneratedRegex(@"(?<=\d )(m³/s|cfs|cm|ft|m)(?![\w/])|(?<=(?<![\d:])\d{1,2}([.,]\d+)? )in(?= an hour|[.,)])")]
    private static partial Regex Unit();
}
