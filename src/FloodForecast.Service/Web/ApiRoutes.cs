using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Uncertainty;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web;

/// <summary>The forecasts and the readings as JSON.</summary>
internal sealed class ApiRoutes(Settings settings, Store store, TimeProvider clock)
{
    private const int MostReadings = 200_000;

    private readonly Dictionary<string, Reach> _reaches = settings.Reaches.ToDictionary(reach => reach.Id);
    private readonly HashSet<string> _gauges = [.. settings.Gauges.Select(gauge => gauge.Id)];

    public static IResult Error(int status, string message) => Results.Json(new { error = message }, statusCode: status);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", Index);
        routes.MapGet("/api/v1/reaches/{id}/forecast", LatestForecast);
        routes.MapGet("/api/v1/gauges/{id}/readings", Readings);
    }

    private IResult Index() => Results.Text(string.Join(
        '\n',
        [
            "FloodForecast", "", "/healthz", "/metrics",
            .. settings.Reaches.Select(reach => $"/api/v1/reaches/{reach.Id}/forecast"),
            .. settings.Gauges.Select(gauge => $"/api/v1/gauges/{gauge.Id}/readings"), "",
        ]));

    private IResult LatestForecast(string id)
    {
        if (!_reaches.TryGetValue(id, out Reach? reach))
        {
            return Error(404, $"There is no reach {id.Quoted()}.{Suggestion.OrChoices(id, _reaches.Keys)}");
        }

        if (store.Read(database => database.LatestForecast(id)) is not { Forecast: var forecast } logged)
        {
            return Error(404, $"Reach {id.Quoted()} has no forecast yet: it is waiting for readings.");
        }

        return Results.Json(new
        {
            reach = id,
            gauge = logged.Gauge,
            issued = forecast.Issued.Iso(),
            revision = logged.Revision,
            created = logged.Created.Iso(),
            stale = clock.Now() > forecast.Issued + (reach.Step * 2) + reach.Grace,
            degraded = forecast.IsDegraded,
            reasons = forecast.Reasons,
            above_calibrated_range = forecast.IsAboveCalibratedRange,
            lateral_inflow_m3s = forecast.LateralInflow,
            levels = reach.Downstream.Levels.At(forecast.Issued).Select(level => new
            {
                level = level.Name,
                stage_m = level.Stage,
                probability = Math.Round(forecast.ChanceOfCrossing(level.Stage), 3),
            }),
            points = forecast.Points.Select(point => new
            {
                time = point.Time.Iso(),
                stage_m = point.Stage,
                stage_q05_m = point.Low,
                stage_q95_m = point.High,
                discharge_m3s = point.Discharge,
            }),
        });
    }

    private IResult Readings(string id, string? from, string? to)
    {
        if (!_gauges.Contains(id))
        {
            return Error(404, $"There is no gauge {id.Quoted()}.{Suggestion.OrChoices(id, _gauges)}");
        }

        try
        {
            static Instant? Time(string? text) => string.IsNullOrEmpty(text) ? null : Timestamp.Parse(text).In(DateTimeZone.Utc);
            (Instant first, Instant last) = (Time(from) ?? Instant.MinValue, Time(to) ?? Instant.MaxValue);
            List<FlaggedReading> readings = store.Read(database => database.Readings(id, first, last, MostReadings + 1));
            return first > last ? Error(400, "'from' is after 'to'.")
                : readings.Count > MostReadings ? Error(400, $"That range holds more than {MostReadings} readings. Narrow it with 'from' and 'to'.")
                : Results.Json(readings.Select(flagged => new { time = flagged.Reading.Time.Iso(), stage_m = flagged.Reading.Value, flag = flagged.Flag.Name() }));
        }
        catch (FormatException failure)
        {
            return Error(400, $"{failure.Message}.");
        }
    }
}
