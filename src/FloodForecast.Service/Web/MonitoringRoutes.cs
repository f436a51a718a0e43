using FloodForecast.Formats.Configuration;
using FloodForecast.Service.Influx;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Mqtt;
using FloodForecast.Service.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prometheus;

namespace FloodForecast.Service.Web;

/// <summary>Health and metrics.</summary>
internal sealed class MonitoringRoutes(Settings settings, Store store, Health health, Meters meters)
{
    private const int MostProblems = 100;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/healthz", Report);
        routes.MapMetrics("/metrics", meters.Registry);
        string[] sinks = [.. settings.Channels.Select(channel => channel.Name), MqttSink.Name, .. settings.Influx is null ? [] : new[] { InfluxSink.Name }];
        meters.Registry.AddBeforeCollectCallback(() => store.Read(database =>
        {
            Array.ForEach(sinks, sink => meters.OutboxWaiting.WithLabels(sink).Set(database.CountWaiting(sink)));
            meters.OpenAlerts.Set(database.OpenAlerts().Count);
            return sinks;
        }));
    }

    /// <summary>503 only where the daemon cannot forecast. A silent gauge or an absent sink is no reason to restart it.</summary>
    private IResult Report() => Results.Json(
        new { status = health.Status.Name(), problems = health.Problems.Take(MostProblems).Select(problem => new { subject = problem.Subject, text = problem.Text }) },
        statusCode: health.Status == HealthStatus.Failing ? 503 : 200);
}
