using System.Text.Json;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Telemetry.Decoders;

namespace FloodForecast.Formats.Telemetry;

/// <summary>Finds the numbers in one message, with the decoder of the format that is configured.</summary>
internal static class PayloadReader
{
    public const string Json = JsonDecoder.FormatName;
    public const string Csv = CsvDecoder.FormatName;
    public const string SenMl = SenMlDecoder.FormatName;
    public const string ThingsStack = ThingsStackDecoder.FormatName;
    public const string ChirpStack = ChirpStackDecoder.FormatName;
    public const string LineProtocol = LineProtocolDecoder.FormatName;

    /// <summary>Every payload format. A new one needs only a line here.</summary>
    private static readonly IPayloadDecoder[] Decoders =
    [
        new JsonDecoder(),
        new CsvDecoder(),
        new SenMlDecoder(),
        new ThingsStackDecoder(),
        new ChirpStackDecoder(),
        new LineProtocolDecoder(),
    ];

    /// <summary>The names that a gauge's <c>payload.format</c> may have.</summary>
    public static readonly IReadOnlyList<string> Formats = [.. Decoders.Select(decoder => decoder.Name)];

    /// <summary>Never throws for a bad message: what cannot be read is the collector's fault.</summary>
    public static void Read(
        PayloadFormat format,
        ReadOnlyMemory<byte> payload,
        Instant received,
        SampleCollector samples
    )
    {
        IPayloadDecoder decoder = Decoders.First(one => one.Name == format.Name);
        samples.Attempt(() =>
        {
            string text = JsonPayload.Text(payload);
            Decode(decoder, new Message(text, JsonIn(text, decoder), format, received), samples);
        });
    }

    /// <summary>A line of CSV may start with a bracket, but its topic also takes the finished forms in JSON.</summary>
    private static JsonElement[]? JsonIn(string text, IPayloadDecoder decoder) =>
        decoder.ReadsJson && text is ['{' or '[', ..] ? JsonPayload.Readings(text) : JsonPayload.TryReadings(text);

    private static void Decode(IPayloadDecoder decoder, Message message, SampleCollector samples)
    {
        if (FinishedStages.AreIn(message))
        {
            FinishedStages.Decode(message, samples);
        }
        else if (FinishedRain.IsIn(message))
        {
            FinishedRain.Decode(message, samples);
        }
        else if (FinishedDischarges.AreIn(message))
        {
            FinishedDischarges.Decode(message, samples);
        }
        else
        {
            decoder.Decode(message, samples);
        }
    }
}
