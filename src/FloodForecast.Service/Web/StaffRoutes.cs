using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Trust;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web;

/// <summary>Lets an operator enter a staff reading, withdraw one, or confirm that a doubted sensor is right.</summary>
internal sealed class StaffRoutes(
    SiteSettings settings,
    Store store,
    CorrectionDesk desk,
    OperatorGate gate,
    TimeProvider clock
)
{
    private const int MostListed = 1000;

    /// <summary>A confirmation is dated this long after the sensor's reading, which it must not replace.</summary>
    private static readonly Duration JustAfter = Duration.FromSeconds(1);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/v1/gauges/{id}/staff-readings", List);
        routes.MapPost("/api/v1/gauges/{id}/readings", (string id, HttpRequest request) =>
            gate.GuardGaugeAsync(id, request, EnterAsync)
        );
        routes.MapPost("/api/v1/gauges/{id}/confirm", (string id, HttpRequest request) =>
            gate.GuardGaugeAsync(id, request, ConfirmSensorAsync)
        );
        routes.MapPost(
            "/api/v1/gauges/{id}/staff-readings/{reading:long}/withdraw",
            (string id, long reading, HttpRequest request) =>
                gate.GuardGaugeAsync(id, request, (gauge, body) => WithdrawAsync(gauge, reading, body.Signature))
        );
    }

    private IResult List(string id)
    {
        List<StaffEntry> entries = store.Read(database => database.StaffEntriesAt(id, MostListed));
        bool hasDischargeAlone = store.Read(database => database.MeasureOf(id)) == Measure.Discharge;
        return Results.Json(
            entries.Select(entry => ToJson(entry, PublishedStage.Of(entry.Reading.Value, hasDischargeAlone)))
        );
    }

    private async Task<IResult> EnterAsync(Gauge gauge, OperatorRequest body)
    {
        if (gauge.IsRain)
        {
            return RefuseForRain(gauge);
        }

        Reading typed = StaffReading.Parse(body, gauge, clock.Now());
        StaffQuestion? question = body.IsYes("confirm")
            ? null
            : store.Read(database => StaffReading.Question(database, settings, gauge, typed));
        return question is null ? await JournalAsync(gauge, typed, body.Signature) : Ask(question, gauge, typed);
    }

    /// <summary>A staff reading that agrees with a doubted sensor ends the doubt.</summary>
    private async Task<IResult> ConfirmSensorAsync(Gauge gauge, OperatorRequest body)
    {
        if (gauge.IsRain)
        {
            return RefuseForRain(gauge);
        }

        Reading? doubted = store.Read(database => database.DoubtedLastReading(settings, gauge.Id));
        if (doubted is null)
        {
            return ApiError.Of(StatusCodes.Status409Conflict, $"The last reading of {gauge.Id} is not doubted.");
        }

        Reading agreeing = doubted.Value with { Time = doubted.Value.Time + JustAfter };
        return await JournalAsync(gauge, agreeing, body.Signature);
    }

    private static IResult RefuseForRain(Gauge gauge) =>
        ApiError.BadRequest($"Gauge {gauge.Id} measures rain, so it has no staff. Mark a period bad instead.");

    private async Task<IResult> JournalAsync(Gauge gauge, Reading reading, Signature signed)
    {
        var manual = new FlaggedReading(reading, ReadingFlag.Manual);
        var arrival = new Arrival(gauge.Id, [manual], clock.Now()) { Signature = signed };
        return await desk.StoreAsync(arrival) ?? Results.NoContent();
    }

    private async Task<IResult> WithdrawAsync(Gauge gauge, long id, Signature signed)
    {
        if (!store.Read(database => database.IsStandingStaffReading(gauge.Id, id)))
        {
            return ApiError.NotFound($"No staff reading {id} stands at {gauge.Id}.");
        }

        var arrival = new Arrival(gauge.Id, [], clock.Now()) { Withdraws = id, Signature = signed };
        return await desk.StoreAsync(arrival) ?? Results.NoContent();
    }

    /// <summary>The refusal of a reading that has yet to be confirmed. Its stages can be posted as they are.</summary>
    private static IResult Ask(StaffQuestion question, Gauge gauge, Reading typed)
    {
        string? suggested = question.LikelyMeant is null ? null : gauge.Units.Height(question.LikelyMeant);
        string didYouMean = suggested is null ? "" : $" Did you mean {suggested}?";
        var refusal = new
        {
            error = $"{question.Objection}{didYouMean} If it is right, send it again with \"confirm\": true.",
            question = question.Objection + didYouMean,
            stage = gauge.HasDischargeAlone ? null : gauge.Units.Height(typed.Value),
            discharge = gauge.HasDischargeAlone ? gauge.Units.Height(typed.Value) : null,
            suggested,
        };
        return Results.Json(refusal, statusCode: StatusCodes.Status400BadRequest);
    }

    private static object ToJson(StaffEntry entry, PublishedStage value) =>
        new
        {
            id = entry.Id,
            time = entry.Reading.Time.Iso(),
            stage_m = value.Stage,
            discharge_m3s = value.Discharge,
            by = entry.Entered.By,
            reason = entry.Entered.Reason,
            withdrawn_by = entry.Withdrawn?.By,
            withdrawn_reason = entry.Withdrawn?.Reason,
        };
}
