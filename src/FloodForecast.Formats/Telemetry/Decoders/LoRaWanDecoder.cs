using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>
/// Reads a LoRaWAN network server's uplink: an envelope that names the device and the time of arrival, around what
/// the device's own decoder made of its bytes. The configured routes start inside that decoded payload.
/// </summary>
internal abstract class LoRaWanDecoder : IPayloadDecoder
{
    /// <summary>Where The Things Stack and ChirpStack keep the device's raw bytes.</summary>
    private static readonly string[] RawPayloadRoutes = ["uplink_message.frm_payload", "data"];

    public abstract string Name { get; }

    protected abstract string DecodedPayloadRoute { get; }

    /// <summary>Where the time of arrival may be, the best first.</summary>
    protected abstract string[] ArrivalRoutes { get; }

    /// <summary>Where the names of the device are.</summary>
    protected abstract string[] DeviceRoutes { get; }

    public void Decode(Message message, SampleCollector samples)
    {
        JsonElement[] envelopes = message.RequireJson();
        samples.AttemptEach(envelopes, envelope =>
        {
            Uplink uplink = Open(envelope, message.Format.Items, isOneOfSeveral: envelopes.Length > 1);
            samples.AttemptEach(uplink.Readings, reading => samples.Add(SampleOf(message, uplink, reading)));
        });
    }

    private static IEnumerable<string> TextsAt(JsonElement envelope, string[] routes) =>
        routes.Select(route => JsonFields.Text(envelope, route)).OfType<string>();

    /// <summary>A reading is dated by the uplink's arrival, unless a time of its own is configured.</summary>
    private static Timestamp? TimeOf(Message message, Uplink uplink, JsonElement reading)
    {
        string? route = message.Format.Time;
        bool needsOwnTime = uplink.Readings.Length > 1 || (route is not null && uplink.IsOneOfSeveral);
        if (needsOwnTime)
        {
            return JsonFields.TimeInBatch(reading, route ?? Message.NoTime);
        }

        if (route is not null)
        {
            return JsonFields.TimeOfLoneReading(message, reading, uplink.Payload, route);
        }

        return uplink.Arrival is null ? null : Message.ParseTime(uplink.Arrival);
    }

    private Uplink Open(JsonElement envelope, string? readingsRoute, bool isOneOfSeveral)
    {
        string? arrival = TextsAt(envelope, ArrivalRoutes).FirstOrDefault();
        if (JsonRoute.Parse(DecodedPayloadRoute).Find(envelope) is not { } payload)
        {
            throw new FormatException(
                TextsAt(envelope, RawPayloadRoutes).Any()
                    ? "it has only an undecoded payload. Give the device a decoder on the network server"
                    : "it has no payload"
            );
        }

        return new Uplink(envelope, arrival, payload, JsonFields.Readings(payload, readingsRoute), isOneOfSeveral);
    }

    private Sample SampleOf(Message message, Uplink uplink, JsonElement reading)
    {
        double value = JsonFields.RequireNumber(reading, message.Format.Value ?? JsonFields.DefaultValueRoute);
        Timestamp? time = TimeOf(message, uplink, reading);
        string[] devices = message.Format.Device is { } route
            ? [JsonFields.RequireDevice(reading, uplink.Envelope, route)]
            : [.. TextsAt(uplink.Envelope, DeviceRoutes)];
        return new Sample(value, time) { Devices = devices };
    }

    private sealed record Uplink(
        JsonElement Envelope,
        string? Arrival,
        JsonElement Payload,
        JsonElement[] Readings,
        bool IsOneOfSeveral
    );
}
