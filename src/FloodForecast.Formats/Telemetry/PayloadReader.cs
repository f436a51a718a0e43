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

    /// <summary>Every payload format. A new one needs only a line here.</summary>
    private static readonly IPayloadDecoder[] Decoders =
    [
        new JsonDecoder(),
        new CsvDecoder(),
        new SenMlDecoder(),
        new ThingsStackDecoder(),
        new ChirpStackDecoder(),
    ];

    /// <summary>The names that a gauge's <c>payload.format</c> may have.</summary>
    public static readonly IReadOnlyList<string> Formats = [.. Decoders.Select(decoder => decoder.Name)];

    /// <summary>Never throws for a bad message: the result holds at least one sample, or a fault, or both.</summary>
    public static SampleCollector Read(PayloadFormat format, ReadOnlyMemory<byte> payload, Instant received)
    {
        IPayloadDecoder decoder = Decoders.First(one => one.Name == format.Name);
        var samples = new SampleCollector();
        samples.Attempt(() => Decode(decoder, Parse(format, payload, received), samples));
        if (samples.All.Count == 0)
        {
            samples.Fail("it holds no reading");
        }

        return samples;
    }

    private static Message Parse(PayloadFormat format, ReadOnlyMemory<byte> payload, Instant received)
    {
        string text = JsonPayload.Text(payload);
        JsonElement[]? json = text is ['{' or '[', ..] ? JsonPayload.Items(text) : null;
        return new Message(text, json, format, received);
    }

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
