using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>A gauge's message: <c>{"time": ..., "stage": ...}</c>, an array of such, or a bare number.</summary>
internal static class ReadingPayload
{
    public static byte[] Encode(Gauge gauge, Reading reading) =>
        JsonSerializer.SerializeToUtf8Bytes(new { time = reading.Time.Iso(), stage = Math.Round(reading.Value / gauge.MetresPerUnit, 9) });

    /// <summary>Never throws. The readable part of a batch is kept beside the fault in the rest.</summary>
    /// <param name="mayBeOld">The message may have waited at the broker, so its arrival does not date it.</param>
    public static DecodedPayload Decode(Gauge gauge, ReadOnlyMemory<byte> payload, Instant received, bool mayBeOld)
    {
        List<FlaggedReading> readings = [];
        string? fault = null;
        void Attempt(Action read, string where = "")
        {
            try
            {
                read();
            }
            catch (FormatException failure)
            {
                fault ??= where + failure.Message;
            }
        }

        void Add((Instant? Time, double Stage) read) => readings.Add(Flagged(gauge, read.Time, read.Stage, received, mayBeOld));

        Attempt(() =>
        {
            string text = JsonPayload.Text(payload);
            if (text is not ['{' or '[', ..])
            {
                Add((null, Quantities.Number(text.Trim('"'))));
                return;
            }

            JsonElement[] items = JsonPayload.Items(text);
            foreach ((int index, JsonElement item) in items.Index())
            {
                Attempt(() => Add(Read(item, needsTime: items.Length > 1)), items.Length > 1 ? $"in item {index + 1} of {items.Length}, " : "");
            }
        });
        return new(readings, fault);
    }

    private static (Instant? Time, double Stage) Read(JsonElement item, bool needsTime)
    {
        double stage = Quantities.Number(JsonPayload.Member(item, "stage") ?? throw new FormatException("there is no \"stage\" with a value"));

        // With other members, the time may be there under another name, and stamping the reading would misdate it.
        return JsonPayload.Member(item, "time") is { } time ? (Timestamp.Parse(time).In(DateTimeZone.Utc), stage)
            : needsTime || item.GetPropertyCount() > 1 ? throw new FormatException("there is no \"time\"")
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
