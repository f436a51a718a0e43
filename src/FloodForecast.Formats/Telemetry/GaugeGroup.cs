using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>The gauges that share a topic and a payload format, and are told apart by their devices.</summary>
/// <param name="needsNames">Whether even a lone gauge takes only what names its device.</param>
internal sealed class GaugeGroup(string filter, PayloadFormat format, Gauge[] gauges, bool needsNames)
{
    private const int MostDevicesNamed = 20;

    private readonly Dictionary<string, Gauge> _byId = gauges.ToDictionary(gauge => gauge.Id);
    private readonly ILookup<string, Gauge> _byDevice = gauges.ToLookup(
        gauge => gauge.Sensor.Device ?? gauge.Id,
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>The topic as it is configured, which may have wildcards.</summary>
    public string Filter => filter;

    /// <summary>Never throws: what cannot be read is the result's fault.</summary>
    public DecodedMessage Decode(string topic, ReadOnlyMemory<byte> payload, Instant received, bool mayBeOld)
    {
        var samples = new SampleCollector(devices => GaugeOfDevice(NamesOf(devices, topic), topic) is not null);
        PayloadReader.Read(format, payload, received, samples);
        if (samples.All.Count == 0)
        {
            return new DecodedMessage([], WhyEmpty(samples, topic, payload)) { Doubts = samples.Notes };
        }

        List<Taken> taken = [];
        samples.AllowMoreFaults();
        foreach (Sample written in samples.All.TakeWhile(_ => !samples.HasGivenUp))
        {
            samples.Attempt(() =>
            {
                Gauge gauge = SenderOf(written, topic);
                Sample sample = SampleUnits.Settled(gauge, written);
                if (SampleDoubts.Admits(gauge, sample, samples))
                {
                    taken.Add(new Taken(gauge, sample, ReadingPayload.Decode(gauge, sample, received, mayBeOld)));
                }
            });
        }

        return MessageOf(WithoutMixtures(taken, samples), samples);
    }

    private static DecodedMessage MessageOf(List<Taken> taken, SampleCollector samples)
    {
        (Gauge Gauge, Passes Time)[] zoneless =
        [
            .. taken
                .Where(one => one.Sample.Time is { Offset: null })
                .Select(one => (one.Gauge, one.Sample.Time!.Value.PassesIn(one.Gauge.MessageZone))),
        ];
        string? fault = samples.Fault ?? (taken.Count == 0 ? "it holds no reading that can be used" : null);
        return new DecodedMessage([.. taken.Select(one => (one.Gauge, one.Reading))], fault)
        {
            RepeatedTimes = Array.FindAll(zoneless, one => one.Time.IsRepeated),
            ZonelessTimes = [.. zoneless.Select(one => (one.Gauge, one.Time.First))],
            Doubts = samples.Notes,
            Strangers = samples.Strangers,
        };
    }

    /// <summary>Two sensors' numbers in one gauge's record would be worse than none.</summary>
    private static List<Taken> WithoutMixtures(List<Taken> taken, SampleCollector samples)
    {
        HashSet<string> mixed = [];
        foreach (
            IGrouping<string, string?> measurements in taken.GroupBy(one => one.Gauge.Id, one => one.Sample.Measurement)
        )
        {
            string[] names = [.. measurements.OfType<string>().Distinct()];
            if (names.Length > 1)
            {
                mixed.Add(measurements.Key);
                samples.Fail(
                    $"{Suggestion.List(names)} all fit gauge {measurements.Key.Quoted()}. "
                        + "Give it a 'device', or more of the name in 'value'"
                );
            }
        }

        return taken.FindAll(one => !mixed.Contains(one.Gauge.Id));
    }

    private static string UnknownDevice(IEnumerable<string> names)
    {
        string[] quoted = [.. names.Distinct().Take(MostDevicesNamed).Select(name => name.Quoted())];
        string device = quoted.Length > 0 ? string.Join(" or ", quoted) : "that sent it";
        return $"no gauge on this topic has the device {device}";
    }

    private string WhyEmpty(SampleCollector samples, string topic, ReadOnlyMemory<byte> payload) =>
        ForeignPayload.Describe(topic, payload, format)
        ?? samples.Fault
        ?? (samples.HasOtherSenders ? UnknownDevice(NamesOf([.. samples.Strangers], topic)) : "it holds no reading");

    /// <summary>Adds the parts of the topic that may name the sender.</summary>
    private string[] NamesOf(string[] devices, string topic)
    {
        bool topicNamesDevice = format.Device is null && topic != filter;
        return topicNamesDevice ? [.. devices, .. TopicFilter.Captures(filter, topic)] : devices;
    }

    private Gauge SenderOf(Sample sample, string topic)
    {
        string[] names = NamesOf(sample.Devices, topic);

        // A finished stage names its gauge, and not a device.
        bool isFinished = sample.IsStage || sample.FinishedRain is not null;
        Gauge? sender = isFinished ? _byId.GetValueOrDefault(names[0]) : GaugeOfDevice(names, topic);
        return sender ?? throw new FormatException(UnknownDevice(names));
    }

    private Gauge? GaugeOfDevice(string[] names, string topic)
    {
        if (gauges.Length == 1 && !needsNames)
        {
            bool takesAnyDevice = gauges[0].Sensor.Device is null && format.Device is null && topic == filter;
            if (takesAnyDevice || names.Length == 0)
            {
                return gauges[0];
            }
        }

        return names.SelectMany(name => _byDevice[name]).FirstOrDefault();
    }

    private sealed record Taken(Gauge Gauge, Sample Sample, FlaggedReading Reading);
}
