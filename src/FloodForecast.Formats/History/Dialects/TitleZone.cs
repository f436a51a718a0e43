using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>Finds the zone that a table states above its times, or in a title.</summary>
internal static partial class TitleZone
{
    private const string Label =
        "time[ _-]?zone|tz|zeitzone|zeitbezug|tijdzone|tidss?one?|fuseau( horaire)?|zona horaria|fuso( hor[aá]rio| orario)?"
        + "|(utc|gmt)[ _]offset|offset from (utc|gmt)|time(stamp)?s? (are |is )?(given )?in|часовой пояс|时区|タイムゾーン|시간대";

    /// <summary>Gives a plan the zone that its table states, if it states one.</summary>
    /// <exception cref="InputException">It could be any of several zones, and the user has not said which.</exception>
    public static ColumnPlan AddTo(ColumnPlan plan, TableSource table)
    {
        if (NameIn(table) is not { } name)
        {
            return plan;
        }

        DateTimeZone? zone = Zones.ZoneOfName(name);
        if (zone is null && table.File.Options.Zone is null)
        {
            throw new InputException($"{table.File.Path}: {ZoneAbbreviations.Objection(name)}.");
        }

        return plan with
        {
            Zone = zone,
            AmbiguousZone = ZoneAbbreviations.IsAmbiguous(name) ? name : null,
        };
    }

    private static string? NameIn(TableSource table)
    {
        TableLayout layout = table.Layout;
        IEnumerable<string> aboveTimes = layout.Times.Columns.Select(i => $"{layout.HeadingOf(i)} {layout.UnitOf(i)}");
        if (Zones.NameIn(string.Join(' ', aboveTimes)) is { } headed)
        {
            return headed;
        }

        string? labelled = layout.TitleAfter($@"(?:{Label})(?![a-z])");
        string? name = (labelled is null ? null : NameAfterLabel(labelled)) ?? UnlabelledName(layout.Titles);
        if (name is null && labelled is not null && table.File.Options.Zone is null)
        {
            table.File.Note($"a title gives its zone as {labelled.Quoted()}, which is not understood.");
        }

        return name;
    }

    /// <summary>After a label, a bare number is hours ahead of UTC.</summary>
    private static string? NameAfterLabel(string text)
    {
        string offset = char.IsAsciiDigit(text.FirstOrDefault()) ? $"+{text}" : text;
        return Zones.OffsetOf(offset) is null ? Zones.NameIn(text) : offset;
    }

    /// <summary>The zone of the moment at which a file was made says nothing of its readings.</summary>
    private static string? UnlabelledName(string[] titles)
    {
        IEnumerable<string> names = titles
            .Where(title => !ClockTime().IsMatch(title))
            .SelectMany(title => Zones.NamesIn(title).Where(name => IsClearlyZone(name, title)));
        return Zones.NameIn(string.Join(", ", names));
    }

    /// <summary>A few capitals may as well be a station's code or a word, unless the title speaks of time.</summary>
    private static bool IsClearlyZone(string name, string title)
    {
        bool isAbbreviation = name.All(char.IsLetter);
        bool isBareOffset = !char.IsLetter(name[0]);
        bool isUnmistakable = name is "UTC" or "GMT" or "MEZ" or "CET" || !(isAbbreviation || isBareOffset);
        bool isBracketed = title.Contains($"({name})", StringComparison.Ordinal) && !Zones.IsAlsoWord(name);
        return isUnmistakable || isBracketed || TimeWord().IsMatch(title);
    }

    [GeneratedRegex(@"(?<![-+−0-9] ?)[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex ClockTime();

    [GeneratedRegex(
        @"\b(times?|timestamps?|(uhr)?zeit(en|angaben?)?|heures?|horas?|tijd(en)?|время)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeWord();
}
