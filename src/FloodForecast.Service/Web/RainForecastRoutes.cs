using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.RainForecasts;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web;

/// <summary>Takes a rain gauge's forecast from whoever has the token, and shows the one in use.</summary>
internal sealed class RainForecastRoutes(
    SiteSettings settings,
    Store store,
    CorrectionDesk desk,
    OperatorGate gate,
    TimeProvider clock
)
{
    private const string Route = "/api/v1/gauges/{id}/rain-forecast";

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(Route, Show);
        routes.MapPost(Route, (string id, HttpRequest request) =>
            gate.GuardRawAsync(request, () => TakeAsync(id, request))
        );
    }

    private static IResult NoRainGauge(string id) => ApiError.NotFound($"There is no rain gauge {id.Quoted()}.");

    private static object PointJson(RainForecast forecast, Reading first, int index) =>
        new { time = first.Time.Iso(), rain_mm = forecast.Members.Select(member => member[index].Value) };

    private IResult Show(string id)
    {
        if (settings.GaugeById(id) is not { IsRain: true } gauge)
        {
            return NoRainGauge(id);
        }

        Instant now = clock.Now();
        if (store.Read(database => database.RainForecastAt(id, now)) is not { } forecast)
        {
            return ApiError.NotFound($"No rain forecast has come for {id}.");
        }

        var json = new
        {
            gauge = id,
            issued = forecast.Issued.Iso(),
            arrived = forecast.Arrived.Iso(),
            stale = now >= forecast.StaleFrom(gauge.ForecastsStaleAfter),
            start = forecast.Start.Iso(),
            points = forecast.Members[0].Select((first, index) => PointJson(forecast, first, index)),
        };
        return Results.Json(json);
    }

    private async Task<IResult> TakeAsync(string id, HttpRequest request)
    {
        if (settings.GaugeById(id) is not { IsRain: true } gauge)
        {
            return NoRainGauge(id);
        }

        byte[] body = await MessageBody.ReadAsync(request);
        Instant now = clock.Now();
        RainForecast forecast = RainForecastPayload.Decode(gauge, body, now);
        if (WhyItIsOfNoUse(gauge, forecast) is { } reason)
        {
            return ApiError.Of(StatusCodes.Status409Conflict, reason);
        }

        return await desk.StoreAsync(new Arrival(id, [], now) { RainForecast = forecast }) ?? Results.NoContent();
    }

    /// <summary>Unlike a broker, a request can tell its sender that a sound forecast will not be used.</summary>
    private string? WhyItIsOfNoUse(Gauge gauge, RainForecast forecast)
    {
        Instant staleFrom = forecast.StaleFrom(gauge.ForecastsStaleAfter);
        if (staleFrom <= forecast.Arrived)
        {
            return $"That forecast has been stale since {staleFrom.Iso()}.";
        }

        RainForecast? inUse = store.Read(database => database.RainForecastAt(gauge.Id, forecast.Arrived));
        return inUse?.Issued > forecast.Issued ? $"A later forecast, issued at {inUse.Issued.Iso()}, is in use." : null;
    }
}
