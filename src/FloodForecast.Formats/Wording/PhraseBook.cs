using System.Globalization;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;

namespace FloodForecast.Formats.Wording;

/// <summary>
/// All that people are told, in one language. To add a phrase, give it a key in each <c>phrases-*.yaml</c>, and call
/// <see cref="Say"/>. What comes back is plain text, which a page or a document must escape like any other.
/// </summary>
/// <param name="own">The language's templates. English stands in for any that it lacks.</param>
internal sealed partial class PhraseBook(IReadOnlyDictionary<string, Template> own)
{
    /// <summary>Within this of the present, a weekday names only one day that could be meant.</summary>
    private static readonly Duration WeekdayIsEnough = Duration.FromDays(6);

    private static readonly Duration MonthIsEnough = Duration.FromDays(180);

    public static IReadOnlyDictionary<string, Template> EnglishTemplates { get; } =
        ShippedLanguages.Templates(ShippedLanguages.English);

    public static PhraseBook English { get; } = new(EnglishTemplates);

    /// <summary>The language's tag, such as <c>de</c> or <c>es-MX</c>, for CAP and for a page's <c>lang</c>.</summary>
    public string Language => Say("language");

    /// <summary>The keys for which English stands in.</summary>
    public IReadOnlyList<string> Untranslated => [.. EnglishTemplates.Keys.Where(key => !own.ContainsKey(key))];

    /// <summary>A phrase with its placeholders filled, as in <c>Say("flood.above", ("height", "4.50 m"))</c>.</summary>
    /// <exception cref="KeyNotFoundException">The English file has no such key.</exception>
    public string Say(string key, params (string Name, string Value)[] values) =>
        (own.GetValueOrDefault(key) ?? EnglishTemplates[key]).Fill(values);

    /// <summary>What people call a level. Only the names that the product itself knows are translated.</summary>
    public string LevelName(string level) =>
        level switch
        {
            "warning" => Say("level.warning"),
            "danger" => Say("level.danger"),
            Alert.RapidRise => Say("level.rapid_rise"),
            _ => level.OneLine(),
        };

    /// <summary>Gives figures such as <c>4.50 m</c> the language's decimal mark. It is not for users' text.</summary>
    public string Figures(string figures) => DecimalPoint().Replace(figures, _ => Say("decimal_mark"));

    /// <summary>As in "Mon 08:00 CEST". It gains its date, and then its year, as it gets further from now.</summary>
    public string Time(Instant time, DateTimeZone zone, Instant now)
    {
        Duration away = Duration.Max(time - now, now - time);
        if (away < WeekdayIsEnough)
        {
            return Written("time.near", time, zone);
        }

        return away < MonthIsEnough ? Date(time, zone) : DateWithYear(time, zone);
    }

    /// <summary>As in "Mon 6 Jul 08:00 CEST".</summary>
    public string Date(Instant time, DateTimeZone zone) => Written("time.date", time, zone);

    /// <summary>As in "Mon 6 Jul 2026 08:00 CEST".</summary>
    public string DateWithYear(Instant time, DateTimeZone zone) => Written("time.year", time, zone);

    /// <summary>As in "Mon".</summary>
    public string Weekday(IsoDayOfWeek day) => NameIn("time.weekdays", (int)day);

    /// <summary>As in "Jul", for 7.</summary>
    public string Month(int month) => NameIn("time.months", month);

    [GeneratedRegex(@"(?<=\d)\.(?=\d)")]
    private static partial Regex DecimalPoint();

    private string NameIn(string list, int number) => Say(list).Split(',', StringSplitOptions.TrimEntries)[number - 1];

    private string Written(string form, Instant time, DateTimeZone zone)
    {
        ZonedDateTime local = time.InZone(zone);
        return Say(
            form,
            ("weekday", Weekday(local.DayOfWeek)),
            ("day", $"{local.Day}"),
            ("month", Month(local.Month)),
            ("year", $"{local.Year}"),
            ("clock", local.ToString("HH:mm", CultureInfo.InvariantCulture)),
            ("zone", local.GetZoneInterval().Name)
        );
    }
}
