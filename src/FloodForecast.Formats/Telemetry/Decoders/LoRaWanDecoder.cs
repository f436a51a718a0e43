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
            JsonBody body = Open(envelope) with { IsOneOfSeveral = envelopes.Length > 1 };
            new JsonBodyReader(message, body, samples).Read();
        });
    }

    private static IEnumerable<string> TextsAt(JsonElement envelope, string[] routes) =>
        routes.Select(route => JsonFields.Text(envelope, route)).OfType<string>();

    private JsonBody Open(JsonElement envelope)
    {
        if (JsonRoute.Parse(DecodedPayloadRoute).Find(envelope) is not { } payload)
        {
            throw new FormatException(
                TextsAt(envelope, RawPayloadRoutes).Any()
                    ? "it has only an undecoded payload. Give the device a decoder on the network server"
                    : "it has no payload"
            );
        }

        return new JsonBody(payload, envelope)
        {
            IsUplink = true,
            Arrival = TextsAt(envelope, ArrivalRoutes).FirstOrDefault(),
            Senders = [.. TextsAt(envelope, DeviceRoutes)],
        };
    }
}
