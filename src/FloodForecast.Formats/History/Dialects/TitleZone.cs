using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>Finds the zone that a table states above its times, in a title or in its footer.</summary>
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
        if (zone is null && table.File.Options is { Zone: null, HasGaugeZones: false })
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
        if (Zones.NameIn(JoinedZone().Replace(string.Join(' ', aboveTimes), " ")) is { } headed)
        {
            return headed;
        }

        // A footer has remarks of all kinds, so only those that speak of times count.
        string[] footer = Array.FindAll(table.Footer, line => TimeWord().IsMatch(line) || ZoneLabel().IsMatch(line));
        return NameInTitles(layout, table.File) ?? NameInTitles(layout with { Titles = footer }, table.File);
    }

    private static string? NameInTitles(TableLayout layout, HistorySource file)
    {
        string? labelled = layout.TitleAfter($@"(?:{Label})(?![a-z])");
        string? name = (labelled is null ? null : NameAfterLabel(labelled)) ?? UnlabelledName(layout.Titles);
        if (name is null && labelled is not null && file.Options.Zone is null)
        {
            file.Note($"a title gives its zone as {labelled.Quoted()}, which is not understood.");
        }

        return name;
    }

    /// <summary>After a label, a bare number is hours ahead of UTC.</summary>
    private static string? NameAfterLabel(string text)
    {
        if (CountedOffset().Match(text) is { Success: true } counted)
        {
            return OffsetIn(counted);
        }

        string offset = char.IsAsciiDigit(text.FirstOrDefault()) ? $"+{text}" : text;
        return Zones.OffsetOf(offset) is null ? Zones.NameIn(text) : offset;
    }

    private static string? OffsetIn(Match counted)
    {
        double count = TimeColumns.NumberIn(counted.Groups["count"].Value) ?? 0;
        TimeSpan span = counted.Groups["minutes"].Success ? TimeSpan.FromMinutes(count) : TimeSpan.FromHours(count);
        string offset = $"{(count < 0 ? '-' : '+')}{(int)Math.Abs(span.TotalHours):00}:{Math.Abs(span.Minutes):00}";
        return Zones.OffsetOf(offset) is null ? null : offset;
    }

    /// <summary>The zone of the moment at which a file was made says nothing of its readings.</summary>
    private static string? UnlabelledName(string[] titles)
    {
        IEnumerable<string> names = titles
            .Where(title => !ClockTime().IsMatch(title) && !OffsetLabel().IsMatch(title))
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

    [GeneratedRegex(Label, RegexOptions.IgnoreCase)]
    private static partial Regex ZoneLabel();

    /// <summary>Matches the place before the zone of <c>timeUtc</c>.</summary>
    [GeneratedRegex(@"(?<=[Tt]ime|[Dd]ate|stamp)(?=Utc|Gmt|[A-Z]{3})")]
    private static partial Regex JoinedZone();

    /// <summary>Matches <c>(minutes): -300</c> and <c>[h] 1</c>.</summary>
    [GeneratedRegex(
        @"^[(\[]?((?<minutes>min(ute)?s?)|h|hrs?|hours)[)\]]?[ :=]*(?<count>[-+]?[0-9]{1,3}([.,][0-9]+)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CountedOffset();

    /// <summary>The UTC of "UTC offset" is not the table's zone.</summary>
    [GeneratedRegex("(utc|gmt)[ _]offset|offset from (utc|gmt)", RegexOptions.IgnoreCase)]
    private static partial Regex OffsetLabel();

    [GeneratedRegex(@"(?<![-+−0-9] ?)[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex ClockTime();

    [GeneratedRegex(
        @"\b(times?|timestamps?|(uhr)?zeit(en|angaben?)?|heures?|horas?|tijd(en)?|время)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeWord();
}
