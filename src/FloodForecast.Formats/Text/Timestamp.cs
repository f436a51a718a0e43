using System.Globalization;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>A time as it was written, with or without its offset from UTC.</summary>
internal readonly partial record struct Timestamp(LocalDateTime Local, Offset? Offset)
{
    /// <summary>Reads the forms that cannot be misread: the year first, or day.month.year with points.</summary>
    public static bool TryParse(string text, out Timestamp timestamp)
    {
        timestamp = default;
        Match match = Form().Match(text);
        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        (int year, int month, int day) = (Part("year"), Part("month"), Part("day"));
        (int hour, int minute, int second) = (Part("hour"), Part("minute"), Part("second"));
        int offset = ((Part("offsetHours") * 60) + Part("offsetMinutes")) * (match.Groups["sign"].Value == "-" ? -60 : 60);
        if (year is < 1700 or > 2999 || month is < 1 or > 12 || day < 1 || day > CalendarSystem.Iso.GetDaysInMonth(year, month)
            || (hour * 3600) + (minute * 60) + second > 86400 || minute > 59 || second > 59 || Math.Abs(offset) > 18 * 3600)
        {
            return false;
        }

        int milliseconds = int.Parse(match.Groups["fraction"].Value.PadRight(3, '0').AsSpan(0, 3), CultureInfo.InvariantCulture);
        timestamp = new Timestamp(
            new LocalDateTime(year, month, day, 0, minute, second, milliseconds).PlusHours(hour),
            match.Groups["zone"].Success ? NodaTime.Offset.FromSeconds(offset) : null);
        return true;
    }

    /// <exception cref="FormatException">The text is not a time.</exception>
    public static Timestamp Parse(string text) => TryParse(text, out Timestamp timestamp) ? timestamp : throw new FormatException(Objection(text));

    /// <summary>Why some text is not a time.</summary>
    public static string Objection(string text) => DayOrMonthFirst().IsMatch(text)
        ? $"{text.Quoted()} could have its day or its month first. Write the year first, as in 2026-01-31T06:00:00Z"
        : $"{text.Quoted()} is not a time such as 2026-01-31T06:00:00Z";

    /// <exception cref="FormatException">There is no such zone.</exception>
    public static DateTimeZone Zone(string name) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(name.StartsWith('+') || name.StartsWith('-') ? $"UTC{name}".Replace(":00", "", StringComparison.Ordinal) : name)
        ?? throw new FormatException(
            $"{name.Quoted()} is not a time zone such as Europe/Berlin, UTC or +01:00.{Suggestion.For(name, DateTimeZoneProviders.Tzdb.Ids)}".TrimEnd('.'));

    /// <summary>The instant, where the zone applies only if no offset was written. A repeated hour is taken as its first pass.</summary>
    public Instant In(DateTimeZone zone) => Offset is { } offset ? Local.WithOffset(offset).ToInstant() : zone.AtLeniently(Local).ToInstant();

    [GeneratedRegex(
        @"^\s*((?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})|(?<day>[0-9]{1,2})\.(?<month>[0-9]{1,2})\.(?<year>[0-9]{4}))"
        + @"((T|\s+)(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,](?<fraction>[0-9]{1,9}))?)?"
        + @"\s*(?<zone>Z|UTC|GMT|(?<sign>[-+])(?<offsetHours>[0-9]{2})(:?(?<offsetMinutes>[0-5][0-9]))?)?)?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();

    [GeneratedRegex(@"^\s*[0-9]{1,2}[-/][0-9]{1,2}[-/][0-9]{2,4}")]
    private static partial Regex DayOrMonthFirst();
}
