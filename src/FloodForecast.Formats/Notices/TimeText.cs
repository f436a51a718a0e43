using System.Globalization;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using NodaTime.Text;

namespace FloodForecast.Formats.Notices;

/// <summary>Times as notices and the dashboard write them for people.</summary>
internal static partial class TimeText
{
    /// <summary>As in "Mon 08:00".</summary>
    public static string WeekdayWithoutZone(Instant time, DateTimeZone zone) => Format(time, zone, "ddd HH:mm");

    /// <summary>As in "Mon 08:00 CEST".</summary>
    public static string Weekday(Instant time, DateTimeZone zone) => Format(time, zone, "ddd HH:mm x");

    /// <summary>As in "Mon 6 Jul 08:00 CEST".</summary>
    public static string Date(Instant time, DateTimeZone zone) => Format(time, zone, "ddd d MMM HH:mm x");

    /// <summary>As in "6 Jul 2026 08:00 CEST".</summary>
    public static string DateWithYear(Instant time, DateTimeZone zone) => Format(time, zone, "d MMM uuuu HH:mm x");

    /// <summary>As in "just now" or "5m ago", rounded down to the minute.</summary>
    public static string Age(Instant time, Instant now)
    {
        long minutes = (long)(now - time).TotalMinutes;
        return minutes < 1 ? "just now" : $"{Duration.FromMinutes(minutes).Brief()} ago";
    }

    /// <summary>
    /// Rewrites the UTC times in a fault's text, which the log and the health share, for people in another zone.
    /// </summary>
    public static string Localised(string text, DateTimeZone zone)
    {
        string InZone(Match iso)
        {
            ParseResult<Instant> time = InstantPattern.ExtendedIso.Parse(iso.Value);
            return time.Success ? Date(time.Value, zone) : iso.Value;
        }

        return zone.Id == DateTimeZone.Utc.Id ? text : IsoTime().Replace(text, InZone);
    }

    [GeneratedRegex(@"(?<= )20\d\d-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z")]
    private static partial Regex IsoTime();

    private static string Format(Instant time, DateTimeZone zone, string pattern) =>
        time.InZone(zone).ToString(pattern, CultureInfo.InvariantCulture);
}
