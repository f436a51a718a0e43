using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Telemetry;

/// <summary>
/// Decodes a posted message for whichever of some gauges it is from. A post has no topic, so wherever a topic would
/// have told senders apart, the message itself must.
/// </summary>
internal sealed class PostDecoder
{
    private const string NoTopic = "post";

    private readonly Switchboard _switchboard;

    public PostDecoder(IReadOnlyList<Gauge> gauges)
    {
        bool hearAlike = gauges.All(gauge => gauge.Topic == gauges[0].Topic && !TopicFilter.HasWildcard(gauge.Topic));
        _switchboard = new Switchboard([.. gauges.Select(WithoutTopic)], needsNames: gauges.Count > 1 && !hearAlike);
    }

    /// <summary>Never throws: what cannot be read is the result's fault.</summary>
    public DecodedMessage Decode(ReadOnlyMemory<byte> payload, Instant received) =>
        _switchboard.Decode(NoTopic, payload, received, mayBeOld: false)
        ?? new DecodedMessage([], "its sender may no longer post for that gauge");

    /// <summary>A webhook brings every device of an application, so a gauge must take only its own.</summary>
    private static Gauge WithoutTopic(Gauge gauge)
    {
        bool isLoRaWan = gauge.Sensor.Format.Name is PayloadReader.ThingsStack or PayloadReader.ChirpStack;
        bool mayHearOthers = isLoRaWan || TopicFilter.HasWildcard(gauge.Topic);
        string? device = mayHearOthers ? gauge.Sensor.Device ?? gauge.Id : gauge.Sensor.Device;
        return gauge with { Topic = NoTopic, Sensor = gauge.Sensor with { Device = device } };
    }
}
