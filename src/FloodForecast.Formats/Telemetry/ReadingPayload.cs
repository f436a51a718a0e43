using System.Text;
using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>A gauge's message: <c>{"time": ..., "stage": ...}</c>, an array of such, or a bare number.</summary>
internal static class ReadingPayload
{
    public const int LargestBytes = 4 << 20;

    private const int DeepestNesting = 16;

    public static byte[] Encode(Gauge gauge, Reading reading) =>
        JsonSerializer.SerializeToUtf8Bytes(new { time = reading.Time.Iso(), stage = Math.Round(reading.Value / gauge.MetresPerUnit, 9) });

    /// <summary>Never throws. The readable part of a batch is kept beside the fault in the rest.</summary>
    /// <param name="mayBeOld">The message may have waited at the broker, so its arrival does not date it.</param>
    public static DecodedPayload Decode(Gauge gauge, ReadOnlyMemory<byte> payload, Instant received, bool mayBeOld)
    {
        if (payload.Length > LargestBytes)
        {
            return new([], $"it has {payload.Length} bytes, and the limit is {LargestBytes}");
        }

        // Loggers written in C often send the string's terminator too.
        string text = Encoding.UTF8.GetString(payload.Span).Trim('\uFEFF', '\0', ' ', '\t', '\r', '\n');
        List<FlaggedReading> readings = [];
        string? fault = null;
        void Add(Func<(Instant? Time, double Stage)> read, string where)
        {
            try
            {
                (Instant? time, double stage) = read();
                readings.Add(Flagged(gauge, time, stage, received, mayBeOld));
            }
            catch (Exception failure) when (failure is FormatException or InvalidOperationException)
            {
                fault ??= where + failure.Message;
            }
        }

        if (text is not ['{' or '[', ..])
        {
            Add(() => (null, Quantities.Number(text.Trim('"'))), "");
            return new(readings, fault);
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(text, new JsonDocumentOptions { MaxDepth = DeepestNesting, AllowTrailingCommas = true });
            JsonElement[] items = document.RootElement.ValueKind == JsonValueKind.Array ? [.. document.RootElement.EnumerateArray()] : [document.RootElement];
            foreach ((int index, JsonElement item) in items.Index())
            {
                Add(() => Read(item, needsTime: items.Length > 1), items.Length > 1 ? $"in item {index + 1} of {items.Length}, " : "");
            }

            return new(readings, fault);
        }
        catch (JsonException failure)
        {
            return new([], $"it is not valid JSON at line {failure.LineNumber + 1}, byte {failure.BytePositionInLine + 1}, or nests deeper than {DeepestNesting}");
        }
    }

    private static (Instant? Time, double Stage) Read(JsonElement item, bool needsTime)
    {
        JsonProperty[] members = item.ValueKind == JsonValueKind.Object ? [.. item.EnumerateObject()] : [];
        string? Member(string name) =>
            members.Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Select(member => member.Value.ToString()).LastOrDefault();

        double stage = Quantities.Number(Member("stage") is { Length: > 0 } written ? written : throw new FormatException("there is no \"stage\" with a value"));

        // With other members, the time may be there under another name, and stamping the reading would misdate it.
        return Member("time") is { } time ? (Timestamp.Parse(time).In(DateTimeZone.Utc), stage)
            : needsTime || members.Length > 1 ? throw new FormatException("there is no \"time\"")
            : (null, stage);
    }

    private static FlaggedReading Flagged(Gauge gauge, Instant? time, double written, Instant received, bool mayBeOld)
    {
        var reading = Reading.Rounded(time ?? received, Math.Clamp(written * gauge.MetresPerUnit, -1e300, 1e300));
        return new FlaggedReading(reading, time switch
        {
            _ when ReadingScreen.IsMissingMark(written) || !ReadingScreen.IsPossibleStage(reading.Value) => ReadingFlag.Range,
            null => mayBeOld ? ReadingFlag.Undated : ReadingFlag.Stamped,
            _ => ReadingScreen.IsInFuture(reading.Time, received) ? ReadingFlag.Future : ReadingFlag.Ok,
        });
    }
}

/// <param name="Fault">The first thing in the message that could not be read.</param>
internal sealed record DecodedPayload(IReadOnlyList<FlaggedReading> Readings, string? Fault);
