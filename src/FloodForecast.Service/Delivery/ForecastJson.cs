using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Delivery;

/// <summary>Shapes a forecast as the API and MQTT give it. The keys are published, so they never change.</summary>
internal static class ForecastJson
{
    private const int ProbabilityDigits = 3;

    /// <param name="now">The time at which the forecast is judged stale or not.</param>
    /// <returns>An object to serialise as JSON.</returns>
    public static object Of(Reach reach, LoggedForecast logged, Instant now)
    {
        Forecast forecast = logged.Forecast;
        return new
        {
            reach = reach.Id,
            gauge = logged.Gauge,
            issued = forecast.Issued.Iso(),
            revision = logged.Revision,
            created = logged.Created.Iso(),
            stale = reach.IsStale(forecast, now),
            degraded = forecast.IsDegraded,
            reasons = forecast.Reasons,
            doubts = forecast.Doubts.Select(Doubt),
            above_calibrated_range = forecast.IsAboveCalibratedRange,
            lateral_inflow_m3s = forecast.LateralInflow,
            rain_ahead = forecast.RainAhead.Name(),
            rain_forecast_from = forecast.Rain.From?.Iso(),
            rain_forecast_until = forecast.Rain.Until?.Iso(),
            levels = ChancesOfLevels(reach.Downstream, forecast),
            points = PublishedPoint.AllOf(forecast, reach).Select(Point),
        };
    }

    private static IEnumerable<object> ChancesOfLevels(Gauge gauge, Forecast forecast) =>
        gauge
            .Levels.At(forecast.Issued)
            .Select(level => new
            {
                level = level.Name,
                stage_m = gauge.Published(level.Stage).Stage,
                discharge_m3s = gauge.Published(level.Stage).Discharge,
                probability = Math.Round(forecast.ChanceOfCrossing(level.Stage), ProbabilityDigits),
            });

    public static object Doubt(GaugeDoubt doubt) =>
        new
        {
            gauge = doubt.Gauge,
            kind = doubt.Kind.ToString().ToLowerInvariant(),
            since = doubt.Since.Iso(),
        };

    private static object Point(PublishedPoint point) =>
        new
        {
            time = point.Time.Iso(),
            stage_m = point.Stage?.Median,
            stage_q05_m = point.Stage?.Low,
            stage_q95_m = point.Stage?.High,
            discharge_m3s = point.Discharge?.Median,
            discharge_q05_m3s = point.Discharge?.Low,
            discharge_q95_m3s = point.Discharge?.High,
        };
}
