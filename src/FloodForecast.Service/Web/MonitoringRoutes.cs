using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Delivery;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Storage.Reaches;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web;

/// <summary>Serves the daemon's health, its Prometheus metrics, and the status of each of its parts.</summary>
internal sealed class MonitoringRoutes(
    SiteSettings settings,
    Store store,
    Health health,
    Meters meters,
    AlertingRole role,
    TimeProvider clock
)
{
    public const string HealthPath = "/healthz";

    private const int MostProblems = 100;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(HealthPath, HealthCheck);
        routes.MapGet("/metrics", MetricsAsync);
        routes.MapGet("/api/v1/status", () => Results.Json(store.Read(StatusJson)));
    }

    /// <summary>
    /// Answers 503 only if the daemon cannot forecast. A silent gauge or an absent sink is no reason to restart it.
    /// </summary>
    private IResult HealthCheck()
    {
        HealthStatus status = health.Status;
        int code = status == HealthStatus.Failing ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK;
        return Results.Json(new { status = status.Name(), problems = ProblemsJson() }, statusCode: code);
    }

    private Task MetricsAsync(HttpResponse response, CancellationToken cancellation)
    {
        meters.Follow(settings, Queues.Of(settings));
        foreach (string sink in Queues.Of(settings))
        {
            meters.OutboxWaiting.WithLabels(sink).Set(store.Read(database => database.CountWaiting(sink)));
        }

        meters.OpenAlerts.Set(store.Read(database => database.OpenAlerts().Count));
        foreach (Gauge gauge in settings.Gauges)
        {
            GaugeDoubt? doubt = store.Read(database => database.DoubtOf(settings, gauge.Id));
            meters.Doubted.WithLabels(gauge.Id).Set(doubt is null ? 0 : 1);
        }

        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return meters.Registry.CollectAndExportAsTextAsync(response.Body, cancellation);
    }

    private object StatusJson(Database database) =>
        new
        {
            instance = settings.Instance,
            status = health.Status.Name(),
            standing_by = role.IsStandingBy,
            store_bytes = store.Bytes,
            problems = ProblemsJson(),
            gauges = settings.Gauges.Select(gauge => GaugeJson(database, gauge)).ToList(),
            reaches = settings.Reaches.Select(reach => ReachJson(database, reach)).ToList(),
            credits = settings.Sources.Credits,
            sinks = Queues.Of(settings).Select(sink => SinkJson(database, sink)).ToList(),
        };

    private IEnumerable<object> ProblemsJson() =>
        health.Problems.Take(MostProblems).Select(problem => new { subject = problem.Subject, text = problem.Text });

    private object GaugeJson(Database database, Gauge gauge)
    {
        if (gauge.IsRain)
        {
            return RainJson.Status(database, gauge.Id, database.DoubtOf(settings, gauge.Id));
        }

        FlaggedReading[] recent = QualityFilter.Screen(database.RecentReadings(gauge.Id), settings.LimitsOf(gauge));
        FlaggedReading? last = recent.Length == 0 ? null : recent[^1];
        GaugeDoubt? doubt = database.DoubtOf(settings, gauge.Id);
        return new
        {
            id = gauge.Id,
            source = gauge.Feed?.Name,
            time = last?.Reading.Time.Iso(),
            stage_m = gauge.Published(last?.Reading.Value).Stage,
            discharge_m3s = gauge.Published(last?.Reading.Value).Discharge,
            flag = last?.Flag.Name(),
            doubt = doubt is null ? null : ForecastJson.Doubt(doubt),
            alert = database.OpenAlert(gauge.Id)?.Level,
        };
    }

    private object ReachJson(Database database, Reach reach)
    {
        Forecast? forecast = database.LatestForecast(reach.Id)?.Forecast;
        return new
        {
            id = reach.Id,
            issued = forecast?.Issued.Iso(),
            stale = forecast is null || reach.IsStale(forecast, clock.Now()),
            reasons = forecast?.Reasons ?? [],
        };
    }

    private static object SinkJson(Database database, string sink) =>
        new
        {
            name = sink,
            waiting = database.CountWaiting(sink),
            held = database.CountHeld(sink),
            set_aside = database.CountSetAside(sink),
        };
}
