using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>The span of time that every hydrograph on a gauge's page shows.</summary>
internal readonly record struct ChartWindow(Instant From, Instant To)
{
    /// <summary>The past that is shown, as a multiple of the forecast's horizon.</summary>
    private const int HorizonsOfPast = 3;

    private static readonly Duration ShortestPast = Duration.FromHours(24);
    private static readonly Duration PastOfRain = Duration.FromDays(3);
    private static readonly Duration FutureOfRain = Duration.FromDays(1);
    private static readonly Duration FutureWithoutForecast = Duration.FromHours(1);

    public static ChartWindow For(GaugeStatus status, ChartPeriod? period = null)
    {
        Duration ofGauge = status.Gauge.ForecastFeed is null ? FutureWithoutForecast : FutureOfRain;
        Duration future = status.Reach?.Horizon ?? ofGauge;
        Duration usual = status.Gauge.IsRain ? PastOfRain : Duration.Max(future * HorizonsOfPast, ShortestPast);
        Duration past = period?.Past ?? usual;

        // A record that ended long ago is shown where it ended, rather than as an empty chart.
        Instant present = status.Evidence.Now;
        if (status.LastReading is Reading last && present - last.Time > past)
        {
            present = last.Time;
        }

        return new ChartWindow(present - past, present + future);
    }
}
