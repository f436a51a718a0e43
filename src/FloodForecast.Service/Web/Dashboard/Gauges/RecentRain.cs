using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Gauges;

/// <summary>What a rain gauge caught in the hour and in the day up to its last reading.</summary>
/// <param name="LastHour">In millimetres. Null if none of that time was measured.</param>
/// <param name="LastDay">Likewise.</param>
/// <param name="HasGap">Part of that day was not measured, so more may have fallen.</param>
internal sealed record RecentRain(double? LastHour, double? LastDay, bool HasGap)
{
    /// <summary>A day with more than this share measured has only the jitter of a logger's clock missing.</summary>
    private const double ShareOfWholeDay = 0.97;

    private const long Hour = NodaConstants.MillisecondsPerHour;
    private const long Day = NodaConstants.MillisecondsPerDay;

    public static RecentRain Read(PageSource source, Gauge gauge, Instant lastReading)
    {
        RainInterval[] rain = source.Database.RainBetween(gauge.Id, lastReading - Duration.FromDays(1), lastReading);
        long end = lastReading.ToUnixTimeMilliseconds();
        long Covered(long span) => rain.Sum(interval => interval.Overlap(end - span, end));
        double? Sum(long span) => Covered(span) == 0 ? null : rain.Sum(interval => interval.Within(end - span, end));
        return new RecentRain(Sum(Hour), Sum(Day), HasGap: Covered(Day) < ShareOfWholeDay * Day);
    }

    /// <summary>As in "4.2 mm over 1 h".</summary>
    public string HourInWords(DisplayUnits units) =>
        LastHour is null ? "no rain measured yet" : $"{units.Rain(LastHour.Value)} over 1 h";

    /// <summary>A sentence, or nothing if nothing was measured.</summary>
    public string DayInWords(DisplayUnits units)
    {
        if (LastDay is null)
        {
            return "";
        }

        string gap = HasGap ? ", of which some were not measured" : "";
        return $"{units.Rain(LastDay.Value)} over 24 hours{gap}.";
    }
}
