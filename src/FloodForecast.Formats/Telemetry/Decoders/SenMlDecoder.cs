using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Reads a SenML pack (RFC 8428). The configured <c>value</c> is the name of the wanted measurement.</summary>
internal sealed class SenMlDecoder : IPayloadDecoder
{
    public const string FormatName = "senml";

    /// <summary>By the RFC, a time below 2^28 seconds counts from now, and any other from 1970.</summary>
    private const double FirstAbsoluteSeconds = 1 << 28;

    /// <summary>A base name is repeated in every record, so a long one would fill the memory.</summary>
    private const int LongestName = 256;

    private const double LatestAbsoluteSeconds = 3e10;
    private const double FurthestRelativeSeconds = 1e9;

    /// <summary>These divide a name into its parts, as in <c>urn:dev:1:level</c>. '_' and '-' join words.</summary>
    private const string Dividers = ":/.";

    /// <summary>With no unit to go by, these in a name show that it measures the logger, and not the water.</summary>
    private static readonly string[] LoggerWords = ["batt", "bat_", "power", "volt", "signal", "rssi", "noise"];

    public string Name => FormatName;

    public void Decode(Message message, SampleCollector samples)
    {
        List<Measurement> all = Resolve(message, samples);
        List<Measurement> chosen = Choose(all, message.Format.Value);
        foreach (Measurement measurement in chosen.TakeWhile(_ => !samples.HasGivenUp))
        {
            samples.Attempt(() => samples.Add(SampleOf(message, measurement)));
        }
    }

    /// <summary>Adds the base fields to each record's own, and keeps those that have a number.</summary>
    private static List<Measurement> Resolve(Message message, SampleCollector samples)
    {
        SenMlRecord[] records = [.. message.RequireJson().Select(item => new SenMlRecord(item))];
        foreach (SenMlRecord record in records)
        {
            record.RequireUnderstood();
        }

        List<Measurement> measurements = [];
        BaseFields? bases = new(Name: "", Unit: null, Seconds: 0, Value: 0);
        samples.AttemptEach(records, record =>
        {
            // A base field that cannot be read leaves this null, or later records would take a wrong time or value.
            BaseFields? before = bases;
            bases = null;
            bases = before?.UpdatedBy(record);
            measurements.AddRange(bases?.Resolve(record) ?? []);
        });
        return measurements;
    }

    private static List<Measurement> Choose(List<Measurement> all, string? wanted)
    {
        string[] names = [.. all.Select(measurement => measurement.Name).Distinct()];
        if (wanted is null && names.Length > 1)
        {
            throw new FormatException(
                $"it has {Suggestion.List(names)}. Choose one with 'value' under the gauge's 'payload'"
            );
        }

        if (wanted is null || all.Count == 0)
        {
            return all;
        }

        List<Measurement> named = all.FindAll(measurement => measurement.IsNamed(wanted));
        List<Measurement> chosen = named.Count > 0 ? named : all.FindAll(one => one.IsWaterEndingIn(wanted));
        if (chosen.Count == 0)
        {
            throw new FormatException($"it has no number named {wanted.Quoted()}. It has {Suggestion.List(names)}");
        }

        return chosen;
    }

    private static Sample SampleOf(Message message, Measurement measurement)
    {
        // The device is what comes before the measurement's own name.
        string ownName = message.Format.Value ?? measurement.OwnName;
        string device = measurement.Name[..^ownName.Length].TrimEnd([.. Dividers, '-', '_']);
        return new Sample(measurement.Value, Message.InUtc(TimeOf(measurement.Seconds, message.Received)))
        {
            Devices = [measurement.Name, device],
            Measurement = measurement.Name,
            Unit = measurement.Unit,
            IsRelative = measurement.Seconds < FirstAbsoluteSeconds,
        };
    }

    private static Instant TimeOf(double seconds, Instant received)
    {
        if (seconds > LatestAbsoluteSeconds || seconds < -FurthestRelativeSeconds)
        {
            throw new FormatException($"its time {seconds} is not in seconds, as SenML requires");
        }

        Instant origin = seconds < FirstAbsoluteSeconds ? received : NodaConstants.UnixEpoch;
        return origin + Duration.FromMilliseconds((long)Math.Round(1000 * seconds));
    }

    /// <summary>What applies to a record and to all those after it, until one of them sets it again.</summary>
    private sealed record BaseFields(string Name, string? Unit, double Seconds, double Value)
    {
        public BaseFields UpdatedBy(SenMlRecord record) =>
            new(
                record.Text("bn") ?? Name,
                record.Text("bu") ?? Unit,
                record.Number("bt") ?? Seconds,
                record.Number("bv") ?? Value
            );

        /// <summary>Empty if the record has no number.</summary>
        public Measurement[] Resolve(SenMlRecord record)
        {
            if (record.Number("v") is not { } value)
            {
                return [];
            }

            string ownName = record.Text("n") ?? "";
            if (Name.Length + ownName.Length > LongestName)
            {
                throw new FormatException($"a name has more than {LongestName} characters");
            }

            string? unit = record.Text("u") ?? Unit;
            double seconds = Seconds + (record.Number("t") ?? 0);
            return [new Measurement(Name + ownName, ownName, unit == "" ? null : unit, seconds, Value + value)];
        }
    }

    /// <param name="Name">With its base name before it.</param>
    private sealed record Measurement(string Name, string OwnName, string? Unit, double Seconds, double Value)
    {
        /// <summary>Whether this is its own name, or the last whole parts of its full one.</summary>
        public bool IsNamed(string wanted)
        {
            if (!Name.EndsWith(wanted, StringComparison.Ordinal))
            {
                return false;
            }

            string before = Name[..^wanted.Length];
            return before == "" || OwnName == wanted || Dividers.Contains(before[^1]) || Dividers.Contains(wanted[0]);
        }

        /// <summary><c>water_level</c> can stand for <c>level</c>. A battery's cannot.</summary>
        public bool IsWaterEndingIn(string wanted)
        {
            bool isOfLogger = LoggerWords.Any(word => Name.Contains(word, StringComparison.OrdinalIgnoreCase));
            bool mayBeWater = Unit is null ? !isOfLogger : Units.IsKnown(Unit) || Units.RainRate.ContainsKey(Unit);
            return mayBeWater && Name.EndsWith(wanted, StringComparison.Ordinal);
        }
    }
}
