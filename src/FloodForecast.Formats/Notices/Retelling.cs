using System.Text.RegularExpressions;
using FloodForecast.Formats.Wording;
using NodaTime.Text;

namespace FloodForecast.Formats.Notices;

/// <summary>
/// Retells for people a text that is stored in English, and that the log and the health share: a fault, a silence, or
/// why a forecast is degraded. It is matched against the English phrases, and said again in the agency's language with
/// local times. What matches none stays in English, so nothing is ever lost.
/// </summary>
internal sealed partial class Retelling(Teller teller)
{
    private const string IsoTime = @"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?Z";

    private static readonly ILookup<string, Pattern> PatternsByGroup = PhraseBook
        .EnglishTemplates.Where(phrase => IsStored(GroupOf(phrase.Key)))
        .OrderByDescending(phrase => phrase.Value.Text.Length)
        .ToLookup(phrase => GroupOf(phrase.Key), phrase => new Pattern(phrase.Key, Recogniser(phrase.Value)));

    /// <summary>A full stop alone ends no phrase, since a place may be called St. Ives.</summary>
    private static readonly Regex BetweenFaultPhrases = new(
        $@"(?<=\.) (?={string.Join('|', PatternsByGroup["fault"].Select(OpeningOf))})"
    );

    public string Fault(string english) =>
        string.Join(' ', BetweenFaultPhrases.Split(english).Select(phrase => Retold("fault", phrase)));

    /// <summary>What a fault was, with no advice and no full stop.</summary>
    public string GistOfFault(string english)
    {
        string firstPhrase = BetweenFaultPhrases.Split(english)[0];
        string gist = Recognised("fault", firstPhrase) ?? WithLocalTimes(firstPhrase.Split(". ")[0]);
        return gist.TrimEnd('.');
    }

    public string Silence(string english) => Retold("silence", english);

    public string Reason(string english) => Retold("reason", english);

    private static string GroupOf(string key) => key.Split('.')[0];

    private static bool IsStored(string group) =>
        group is "fault" or "lack" or "symptom" or "silence" or "why" or "reason";

    private static string OpeningOf(Pattern pattern) =>
        Regex.Escape(PhraseBook.EnglishTemplates[pattern.Key].Text.Split('{')[0]);

    private static Regex Recogniser(Template english)
    {
        string pattern = Regex.Escape(english.Text);
        foreach (string name in english.Placeholders)
        {
            string placeholder = Regex.Escape($"{{{name}}}");
            pattern = pattern.Replace(placeholder, $"(?<{name}>{FormOf(name)})", StringComparison.Ordinal);
        }

        return new Regex($@"\A{pattern}\z");
    }

    private static string FormOf(string placeholder) =>
        placeholder switch
        {
            "time" => IsoTime,
            "span" => "[^ ,]+",
            "height" => @"\S+ [^ ,]+",
            _ => ".+?",
        };

    [GeneratedRegex($"(?<= ){IsoTime}")]
    private static partial Regex TimeInText();

    private string Retold(string group, string english) => Recognised(group, english) ?? WithLocalTimes(english);

    private string? Recognised(string group, string english)
    {
        foreach (Pattern pattern in PatternsByGroup[group])
        {
            Match match = pattern.Recogniser.Match(english);
            if (match.Success)
            {
                IEnumerable<Group> values = match.Groups.Values.Skip(1);
                return teller.Say(pattern.Key, [.. values.Select(value => (value.Name, ForPeople(value)))]);
            }
        }

        return null;
    }

    private string ForPeople(Group value) =>
        value.Name switch
        {
            "time" => LocalTime(value.Value),
            "height" => teller.Phrases.Figures(value.Value),
            "lack" or "symptom" or "why" => Retold(value.Name, value.Value),
            "cause" => Reason(value.Value),
            _ => value.Value,
        };

    private string WithLocalTimes(string text) => TimeInText().Replace(text, time => LocalTime(time.Value));

    private string LocalTime(string iso)
    {
        ParseResult<Instant> time = InstantPattern.ExtendedIso.Parse(iso);
        return time.Success ? teller.Time(time.Value) : iso;
    }

    private sealed record Pattern(string Key, Regex Recogniser);
}
