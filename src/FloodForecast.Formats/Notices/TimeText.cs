using FloodForecast.Forecasting;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Notices;

/// <summary>
/// Times as the dashboard and the commands write them: in English, and in the form that messages use.
/// </summary>
internal static class TimeText
{
    /// <summary>As in "Mon 08:00 CEST".</summary>
    public static string Weekday(Instant time, DateTimeZone zone) => PhraseBook.English.Time(time, zone, now: time);

    /// <inheritdoc cref="PhraseBook.Date"/>
    public static string Date(Instant time, DateTimeZone zone) => PhraseBook.English.Date(time, zone);

    /// <inheritdoc cref="PhraseBook.DateWithYear"/>
    public static string DateWithYear(Instant time, DateTimeZone zone) => PhraseBook.English.DateWithYear(time, zone);

    /// <summary>As in "just now" or "5m ago", rounded down to the minute.</summary>
    public static string Age(Instant time, Instant now)
    {
        long minutes = (long)(now - time).TotalMinutes;
        return minutes < 1 ? "just now" : $"{Duration.FromMinutes(minutes).Brief()} ago";
    }
}
