using System.Text.Json;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>Names what a message is, when it is not of the format that is configured.</summary>
internal static class ForeignPayload
{
    private const string SparkplugTopics = "spBv1.0/";
    private const string Advice = "which cannot be read. Have the sender or a gateway write JSON, CSV or line protocol";

    /// <summary>The start of a message is enough to tell its kind.</summary>
    private const int MostBytesJudged = 4096;

    /// <summary>Text that was damaged on its way has a smaller share of characters that cannot be shown.</summary>
    private const double LeastBinaryShare = 0.1;

    /// <summary>Ask only once a message has given no reading, since one with a few bad bytes may still.</summary>
    /// <returns>The cause, or null if the message may well be of the configured format.</returns>
    public static string? Describe(string topic, ReadOnlyMemory<byte> payload, PayloadFormat format)
    {
        ReadOnlyMemory<byte> start = payload[..Math.Min(payload.Length, MostBytesJudged)];
        string text = JsonPayload.Text(start);
        if (BinaryKind(topic, start.Span, text) is { } kind)
        {
            return $"it is {kind}, {Advice}";
        }

        if (text is ['<', .., '>'] && text.Contains("</", StringComparison.Ordinal))
        {
            return $"it is XML, {Advice}";
        }

        string? firstLine = text.Split('\n').FirstOrDefault(line => !LineProtocol.IsBlank(line));
        bool startsLikeJson = text is ['{' or '[', ..];
        if (
            format.Name != LineProtocolDecoder.FormatName
            && !startsLikeJson
            && LineProtocol.TryParse(firstLine ?? "") is { } point
        )
        {
            return $"it is InfluxDB's line protocol. Under 'payload', write 'format: {LineProtocolDecoder.FormatName}' "
                + $"and a 'value', which is one of {Suggestion.List(point.Fields.Select(field => field.Key))}";
        }

        bool expectsLines = format.Name is CsvDecoder.FormatName or LineProtocolDecoder.FormatName;
        bool isJson = JsonPayload.TryReadings(text) is [{ ValueKind: JsonValueKind.Object }, ..];
        return expectsLines && isJson ? $"it is JSON, and the gauge's 'format' is '{format.Name}'" : null;
    }

    private static string? BinaryKind(string topic, ReadOnlySpan<byte> bytes, string text)
    {
        int unshown = text.Count(IsUnshown);
        if (unshown > 0 && topic.StartsWith(SparkplugTopics, StringComparison.Ordinal))
        {
            return "Sparkplug B, a binary format";
        }

        bool isOnlyZeros = bytes.Length > 0 && !bytes.ContainsAnyExcept((byte)0);
        if (unshown <= LeastBinaryShare * text.Length && !isOnlyZeros)
        {
            return null;
        }

        return bytes switch
        {
            [0x1F, 0x8B, ..] or [0x78, 0x01 or 0x9C or 0xDA, ..] or [(byte)'P', (byte)'K', 3, 4, ..] =>
                "binary and compressed",
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [(byte)'{' or (byte)'[', 0, _, 0, ..] => "text in UTF-16",
            _ => "binary, such as Protocol Buffers, CBOR or a sensor's own bytes",
        };
    }

    private static bool IsUnshown(char character) =>
        character is CellText.StrayByte or (< ' ' and not ('\t' or '\r' or '\n'));
}
