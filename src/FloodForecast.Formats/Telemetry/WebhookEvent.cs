using System.Text.Json;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Telemetry.Decoders;

namespace FloodForecast.Formats.Telemetry;

/// <summary>
/// What The Things Stack or ChirpStack posts of a device: an uplink, or a join, a status and the like.
/// </summary>
/// <param name="Devices">The names that the device goes by.</param>
/// <param name="HasPayload">Whether it is an uplink with something from the device's application in it.</param>
internal sealed record WebhookEvent(string[] Devices, bool HasPayload)
{
    private const string ChirpStackUplink = "up";

    private static readonly string[] ThingsStackNames = ["end_device_ids.device_id", "end_device_ids.dev_eui"];
    private static readonly string[] ThingsStackPayloads =
    [
        "uplink_message.frm_payload",
        "uplink_message.decoded_payload",
    ];
    private static readonly string[] ChirpStackNames = ["deviceInfo.deviceName", "deviceInfo.devEui"];
    private static readonly string[] ChirpStackPayloads = ["data", "object"];

    /// <param name="kind">The query's <c>event</c>, which ChirpStack adds to the address.</param>
    /// <returns>Null for any other message.</returns>
    public static WebhookEvent? In(ReadOnlyMemory<byte> payload, string? kind)
    {
        try
        {
            return JsonPayload.Items(JsonPayload.Text(payload)) is [var envelope] ? In(envelope, kind) : null;
        }
        catch (Exception failure) when (failure is FormatException or InvalidOperationException)
        {
            return null;
        }
    }

    public bool IsFrom(Gauge gauge) =>
        Devices.Contains(gauge.Sensor.Device ?? gauge.Id, StringComparer.OrdinalIgnoreCase);

    private static WebhookEvent? In(JsonElement envelope, string? kind)
    {
        string[] names = TextsAt(envelope, ThingsStackNames);
        if (names.Length > 0)
        {
            return new WebhookEvent(names, HasPayload: TextsAt(envelope, ThingsStackPayloads).Length > 0);
        }

        names = TextsAt(envelope, ChirpStackNames);
        bool hasPayload = kind is null or ChirpStackUplink && TextsAt(envelope, ChirpStackPayloads).Length > 0;
        return names.Length > 0 ? new WebhookEvent(names, hasPayload) : null;
    }

    private static string[] TextsAt(JsonElement envelope, string[] routes) =>
        [.. routes.Select(route => JsonFields.Text(envelope, route)).OfType<string>()];
}
