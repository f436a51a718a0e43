using System.Text.Json.Serialization;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Delivery;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web;

/// <summary>Serves a reach's latest forecast and a gauge's readings as JSON.</summary>
internal sealed class ApiRoutes(SiteSettings settings, Store store, TimeProvider clock)
{
    private const int MostReadings = 200_000;
    private const int DischargeDecimals = 3;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/v1/reaches/{id}/forecast", LatestForecast);
        routes.MapGet("/api/v1/gauges/{id}/readings", Readings);
    }

    private IResult LatestForecast(string id)
    {
        Reach? reach = settings.ReachById(id);
        if (reach is null)
        {
            string hint = Suggestion.OrChoices(id, settings.Reaches.Select(known => known.Id));
            return ApiError.NotFound($"There is no reach {id.Quoted()}.{hint}");
        }

        LoggedForecast? latest = store.Read(database => database.LatestForecast(id));
        if (latest is null)
        {
            return ApiError.NotFound($"Reach {id.Quoted()} has no forecast yet: it is waiting for readings.");
        }

        return Results.Json(ForecastJson.Of(reach, latest, clock.Now()));
    }

    private IResult Readings(string id, string? from, string? to)
    {
        Gauge? gauge = settings.GaugeById(id);
        if (gauge is null)
        {
            string hint = Suggestion.OrChoices(id, settings.Gauges.Select(known => known.Id));
            return ApiError.NotFound($"There is no gauge {id.Quoted()}.{hint}");
        }

        try
        {
            return ReadingsBetween(gauge, ParseTime(from) ?? Instant.MinValue, ParseTime(to) ?? Instant.MaxValue);
        }
        catch (FormatException failure)
        {
            return ApiError.BadRequest(failure);
        }
    }

    /// <summary>A time with no offset is in UTC.</summary>
    private static Instant? ParseTime(string? text) =>
        string.IsNullOrEmpty(text) ? null : Timestamp.Parse(text).In(DateTimeZone.Utc);

    private IResult ReadingsBetween(Gauge gauge, Instant from, Instant to)
    {
        if (from > to)
        {
            return ApiError.BadRequest("'from' is after 'to'.");
        }

        List<FlaggedReading> readings = store.Read(database =>
            database.Readings(gauge.Id, settings.LimitsOf(gauge), from, to, MostReadings + 1)
        );
        if (readings.Count > MostReadings)
        {
            return ApiError.BadRequest(
                $"That range holds more than {MostReadings} readings. Narrow it with 'from' and 'to'."
            );
        }

        List<DoubtedSpell> spells = store.Read(database => database.DoubtedSpells(settings, gauge.Id, from));
        if (gauge.IsRain)
        {
            List<RainRow> rows = store.Read(database => database.RainRows(gauge.Id, from, to));
            return Results.Json(rows.Select(row => RainJson.Of(row, spells.DoubtOf(row.Reported))));
        }

        Dictionary<Instant, DischargeEstimate> discharges = DischargesByTime(gauge, readings);
        return Results.Json(
            readings.Select(one =>
                ToJson(gauge, one, spells.DoubtOf(one.Reading), discharges.GetValueOrDefault(one.Reading.Time))
            )
        );
    }

    private Dictionary<Instant, DischargeEstimate> DischargesByTime(Gauge gauge, List<FlaggedReading> readings)
    {
        if (readings.Count == 0)
        {
            return [];
        }

        Instant first = readings[0].Reading.Time;
        Instant last = readings[^1].Reading.Time;
        return store.Read(database =>
            database.DischargesAt(settings, gauge, first, last).ToDictionary(estimate => estimate.Time)
        );
    }

    /// <summary>A reading has members for a doubt and for a discharge only if it has them.</summary>
    private static ReadingJson ToJson(
        Gauge gauge,
        FlaggedReading flagged,
        GaugeDoubt? doubt,
        DischargeEstimate? estimate
    ) =>
        new(flagged.Reading.Time.Iso(), gauge.Published(flagged.Reading.Value).Stage, flagged.Flag.Name())
        {
            Doubt = doubt?.Kind.ToString().ToLowerInvariant(),
            Discharge = estimate is null
                ? gauge.Published(flagged.Reading.Value).Discharge
                : Math.Round(estimate.Discharge, DischargeDecimals),
            IsFallback = estimate?.IsFallback,
        };

    private sealed record ReadingJson(string Time, [property: JsonPropertyName("stage_m")] double? Stage, string Flag)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Doubt { get; init; }

        [JsonPropertyName("discharge_m3s")]
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double? Discharge { get; init; }

        [JsonPropertyName("discharge_fallback")]
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public bool? IsFallback { get; init; }
    }
}
