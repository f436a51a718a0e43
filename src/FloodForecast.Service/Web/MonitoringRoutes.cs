using FloodForecast.Formats.Configuration;
using FloodForecast.Service.Influx;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Pipeline;
using FloodForecast.Service.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prometheus;

namespace FloodForecast.Service.Web;

/// <summary>Health and metrics.</summary>
internal sealed class MonitoringRoutes(Settings settings, Store store, Health health, Meters meters, PipelineWorker pipeline)
{
    private const int MostProblems = 100;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/healthz", Report);
        routes.MapMetrics("/metrics", meters.Registry);
        if (settings.Influx is not null)
        {
            meters.Registry.AddBeforeCollectCallback(() =>
                meters.OutboxWaiting.WithLabels(InfluxSink.Name).Set(store.Read(database => database.CountWaiting(InfluxSink.Name))));
        }
    }

    /// <summary>503 only where the daemon cannot forecast. A silent gauge or an absent sink is no reason to restart it.</summary>
    private IResult Report()
    {
        IReadOnlyList<Problem> problems = pipeline.IsMoving ? health.Problems : [new("pipeline", "it has stopped moving.", StopsForecasts: true), .. health.Problems];
        bool isFailing = problems.Any(problem => problem.StopsForecasts);
        return Results.Json(
            new
            {
                status = isFailing ? "failing" : problems.Count > 0 ? "degraded" : "ok",
                problems = problems.Take(MostProblems).Select(problem => new { subject = problem.Subject, text = problem.Text }),
            },
            statusCode: isFailing ? 503 : 200);
    }
}
