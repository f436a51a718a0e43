using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Service.Intake;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web;

/// <summary>Takes the messages that loggers and LoRaWAN webhooks post, and answers once they are on disk.</summary>
internal sealed class MessageRoutes(LoggerGate gate, GaugeMessages decoder, Inbox inbox, TimeProvider clock)
{
    /// <summary>Less than the time for which the routes outlast a reload.</summary>
    private static readonly TimeSpan StoreTimeout = TimeSpan.FromSeconds(20);

    /// <summary>Whether a request is for these routes, which check a login of their own.</summary>
    public static bool Serves(HttpRequest request) =>
        HttpMethods.IsPost(request.Method)
        && $"{request.Path.Value}".Split('/')
            is ["", "api", "v1", "messages", ..]
                or ["", "api", "v1", "gauges", _, "messages", ..];

    /// <summary>The Things Stack may add a path for each kind of event, which changes nothing here.</summary>
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/api/v1/messages/{**path}", (HttpRequest request) =>
            gate.GuardAsync(request, logger => TakeAsync(request, logger, gaugeId: null))
        );
        routes.MapPost("/api/v1/gauges/{id}/messages/{**path}", (string id, HttpRequest request) =>
            gate.GuardAsync(request, logger => TakeAsync(request, logger, id))
        );
    }

    /// <param name="leftOut">Why some of the message, or all of it, gave no reading.</param>
    /// <param name="notes">What was unused or taken on trust in the rest.</param>
    private static IResult Receipt(Arrival[] stored, string? leftOut, params IReadOnlyList<string> notes) =>
        Results.Json(
            new
            {
                stored = stored.Sum(arrival => arrival.Readings.Count),
                gauges = stored.Select(GaugeJson),
                left_out = leftOut is null ? null : $"{leftOut}.",
                notes = notes.Select(note => $"{note}."),
            }
        );

    private static object GaugeJson(Arrival arrival) =>
        new
        {
            gauge = arrival.Gauge,
            from = arrival.Readings.Min(flagged => flagged.Reading.Time).Iso(),
            to = arrival.Readings.Max(flagged => flagged.Reading.Time).Iso(),
            flags = arrival.Readings.CountBy(flagged => flagged.Flag.Name()).ToDictionary(),
        };

    private async Task<IResult> TakeAsync(HttpRequest request, PostingLogger logger, string? gaugeId)
    {
        if (gaugeId is not null && !logger.Gauges.Any(gauge => gauge.Id == gaugeId))
        {
            gate.Report(request, $"logger {logger.Name} may not post for {gaugeId.Quoted()}");
            return ApiError.Of(StatusCodes.Status403Forbidden, $"This logger may not post for {gaugeId.Quoted()}.");
        }

        if ($"{request.Headers.ContentEncoding}" is not ("" or "identity"))
        {
            gate.Report(request, $"logger {logger.Name} compressed it");
            return ApiError.Of(StatusCodes.Status415UnsupportedMediaType, "Send the message uncompressed.");
        }

        byte[] payload = await MessageBody.ReadAsync(request);
        WebhookEvent? webhook = WebhookEvent.In(payload, request.Query["event"].LastOrDefault());
        if (webhook is { HasPayload: false })
        {
            return Receipt([], "it is a LoRaWAN event with no payload, such as a join");
        }

        (Arrival[] arrivals, DecodedMessage message) = decoder.Decode(new PostAddress(logger.Name, gaugeId), payload);
        if (arrivals.Length > 0)
        {
            return await StoreAsync(request, arrivals) ?? Receipt(arrivals, message.Fault, message.Notes);
        }

        // The Things Stack suspends a webhook that keeps failing, so other devices' uplinks must not count as failures.
        bool isOfOtherDevice =
            webhook is not null
            && !logger.Gauges.Where(gauge => gaugeId is null || gauge.Id == gaugeId).Any(webhook.IsFrom);
        return isOfOtherDevice
            ? Receipt([], $"no gauge here has the device {webhook!.Devices[0].Quoted()}")
            : ApiError.BadRequest($"Nothing was stored: {string.Join("; ", message.Notes.Prepend(message.Fault))}.");
    }

    /// <summary>
    /// It goes on if the sender hangs up, since a webhook waits only a few seconds and may not try again.
    /// </summary>
    /// <returns>Null once they are on disk, or else the answer that says why they are not.</returns>
    private async Task<IResult?> StoreAsync(HttpRequest request, Arrival[] arrivals)
    {
        const string Failed = "The daemon failed on that message, and keeps it to try again. Its log says why.";
        using var timeout = new CancellationTokenSource(StoreTimeout, clock);
        try
        {
            bool isStored = await inbox.StoreAsync(arrivals, timeout.Token);
            return isStored ? null : ApiError.Of(StatusCodes.Status500InternalServerError, Failed);
        }
        catch (OperationCanceledException)
        {
            return ApiError.TryAgain(request, "The daemon has not stored that yet.");
        }
    }
}
