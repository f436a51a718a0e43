using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Web.Dashboard.Reports;

/// <summary>A peak that was forecast before a flood's crest.</summary>
/// <param name="Forecast">The whole of it. Null for a peak that is known from a notice.</param>
internal sealed record PeakForecast(Instant Issued, Peak Peak, Forecast? Forecast)
{
    private static readonly int[] HoursBeforeCrest = [48, 24, 12, 6, 3, 1];

    /// <summary>
    /// Those that the notices gave, and those from round leads before the highest reading, oldest first. Notices are
    /// kept for longer than forecasts, so an old flood has only the former.
    /// </summary>
    public static PeakForecast[] Of(FloodRecord flood, Database database)
    {
        Instant crest = flood.Highest?.Time ?? flood.Ended;
        IEnumerable<PeakForecast> told =
            from notice in flood.Notices
            where notice.Event is AlertEvent.Raised or AlertEvent.Escalated or AlertEvent.Updated
            let peak = notice.Alert.ExpectedFlood?.Peak
            where peak is not null && notice.Time <= crest
            select new PeakForecast(notice.Time, peak, Forecast: null);
        return [.. told.Concat(Stored(flood, database, crest)).OrderBy(forecast => forecast.Issued)];
    }

    /// <summary>
    /// The reading to judge it by, or null if there is none yet. A forecast that ended while still rising named no
    /// crest, so it is judged at its own last time.
    /// </summary>
    public Reading? Outcome(FloodRecord flood)
    {
        if (!Peak.IsStillRising)
        {
            bool isAwaited = flood.IsOpen && !flood.HasCrested;
            return isAwaited ? null : flood.Highest;
        }

        int before = flood.Readings.IndexAt(Peak.Time);
        bool isMeasured = before >= 0 && Peak.Time <= flood.Readings[^1].Time;
        bool isInGap = isMeasured && Peak.Time - flood.Readings[before].Time >= flood.Shown.LongestGap;
        return isMeasured && !isInGap ? flood.Readings[before] : null;
    }

    private static IEnumerable<PeakForecast> Stored(FloodRecord flood, Database database, Instant crest)
    {
        if (flood.Reach is not { } reach)
        {
            return [];
        }

        IEnumerable<Forecast> forecasts = HoursBeforeCrest
            .Select(hours => Duration.FromHours(hours))
            .Where(lead => lead <= reach.Horizon)
            .Select(lead =>
                database.ForecastsBetween(reach.Id, crest - lead - reach.Step, crest - lead).LastOrDefault()
            )
            .OfType<Forecast>()
            .DistinctBy(forecast => forecast.Issued);
        return forecasts.Select(forecast => new PeakForecast(forecast.Issued, Peak.Of(forecast)!, forecast));
    }
}
