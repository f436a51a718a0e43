using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>
/// Reads InfluxDB's line protocol. The configured <c>value</c> is a field, with or without its measurement before it,
/// and <c>device</c> is a tag.
/// </summary>
internal sealed class LineProtocolDecoder : IPayloadDecoder
{
    public const string FormatName = "line-protocol";

    public string Name => FormatName;

    public bool ReadsJson => false;

    public void Decode(Message message, SampleCollector samples)
    {
        string[] lines = [.. message.Text.Split('\n').Where(line => !LineProtocol.IsBlank(line))];
        HashSet<string> otherFields = [];
        HashSet<string> undatedSeries = [];
        samples.AttemptEach(lines, line =>
        {
            LineProtocolPoint point = LineProtocol.Parse(line);
            if (FieldOf(point, message.Format.Value) is not { } field)
            {
                otherFields.UnionWith(point.Fields.Select(other => other.Key));
            }
            else if (DevicesOf(point, message.Format) is var devices && samples.Wants(devices))
            {
                Sample sample = SampleOf(point, field, message.Format, samples) with { Devices = devices };
                RequireTimeOfRepeat(sample, undatedSeries);
                samples.Add(sample);
            }
        });

        if (samples.All.Count == 0 && !samples.HasOtherSenders && otherFields.Count > 0)
        {
            samples.Fail($"it has no field {message.Format.Value?.Quoted()}. It has {Suggestion.List(otherFields)}");
        }
    }

    private static string? FieldOf(LineProtocolPoint point, string? wanted)
    {
        string? afterMeasurement =
            wanted?.StartsWith($"{point.Measurement}.", StringComparison.OrdinalIgnoreCase) == true
                ? wanted[(point.Measurement.Length + 1)..]
                : null;
        return point
            .Fields.Select(field => field.Key)
            .FirstOrDefault(key => Same(key, wanted) || Same(key, afterMeasurement));
    }

    private static string[] DevicesOf(LineProtocolPoint point, PayloadFormat format)
    {
        if (format.Device is null)
        {
            return [.. point.Tags.Select(tag => tag.Value), point.Measurement];
        }

        string? device = TextOf(point, format.Device);
        return [device ?? throw new FormatException($"there is no tag {format.Device.Quoted()}")];
    }

    private static Sample SampleOf(LineProtocolPoint point, string field, PayloadFormat format, SampleCollector samples)
    {
        Sample sample = WrittenValue.Read(point.Fields.Last(one => one.Key == field).Value);
        string unit = Units.Plain(TextOf(point, "unit") ?? "");
        string? statedUnit = sample.Unit is null && WrittenValue.IsOfWater(unit) ? unit : null;
        bool isOnlyField = point.Fields.Count == 1;
        return sample with
        {
            Time = point.Time is { } time
                ? Message.InUtc(Instant.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds()))
                : null,
            Measurement = SeriesOf(point, format),
            Quality = QualityOf(point, field, format.Quality, samples),
            Unit = sample.Unit ?? (isOnlyField ? statedUnit : null),
            IsUnitApart = sample.Unit is null,
            UnitBeside = isOnlyField ? null : statedUnit,
        };
    }

    /// <summary>The tags tell one sensor from another, unless the configuration names the tag that does.</summary>
    private static string SeriesOf(LineProtocolPoint point, PayloadFormat format)
    {
        IEnumerable<string> tags = point
            .Tags.Where(tag => format.Device is null || Same(tag.Key, format.Device))
            .Where(tag => !Same(tag.Key, format.Quality) && !StatedQuality.IsQualityName(tag.Key))
            .Select(tag => $",{tag.Key}={tag.Value}");
        return point.Measurement + string.Concat(tags.Order(StringComparer.Ordinal));
    }

    private static string? QualityOf(LineProtocolPoint point, string field, string? place, SampleCollector samples)
    {
        if (place is null)
        {
            var others = point.Tags.Concat(point.Fields);
            return StatedQuality.Worst(
                others.Select(one => StatedQuality.Implied(one.Key, field, () => one.Value, samples))
            );
        }

        string? quality = place == Message.None ? null : TextOf(point, place);
        if (quality is null && place != Message.None)
        {
            samples.Note(StatedQuality.AbsenceNote(place));
        }

        return quality;
    }

    private static void RequireTimeOfRepeat(Sample sample, HashSet<string> undatedSeries)
    {
        if (sample.Time is null && !undatedSeries.Add(sample.Measurement!))
        {
            throw new FormatException("it has no timestamp, which each of several readings needs");
        }
    }

    private static string? TextOf(LineProtocolPoint point, string name) =>
        point.Tags.Concat(point.Fields).FirstOrDefault(one => Same(one.Key, name)).Value;

    private static bool Same(string name, string? other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
}
