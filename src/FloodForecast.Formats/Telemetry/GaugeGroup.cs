using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>The gauges that share a topic and a payload format, and are told apart by their devices.</summary>
internal sealed class GaugeGroup(string filter, PayloadFormat format, Gauge[] gauges)
{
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
        SampleCollector samples = PayloadReader.Read(format, payload, received);
        List<(Gauge Gauge, FlaggedReading Reading)> readings = [];
        List<(Gauge Gauge, Passes Time)> repeatedTimes = [];
        List<(Gauge Gauge, string Name)> measurements = [];
        string? fault = samples.Fault;
        foreach (Sample sample in samples.All)
        {
            try
            {
                Gauge gauge = SenderOf(sample, topic);
                readings.Add((gauge, ReadingPayload.Decode(gauge, sample, received, mayBeOld)));
                if (sample.Measurement is not null)
                {
                    measurements.Add((gauge, sample.Measurement));
                }

                if (sample.Time?.PassesIn(gauge.MessageZone) is { IsRepeated: true } time)
                {
                    repeatedTimes.Add((gauge, time));
                }
            }
            catch (FormatException failure)
            {
                fault ??= failure.Message;
            }
        }

        return WithoutMixtures(new DecodedMessage(readings, fault) { RepeatedTimes = repeatedTimes }, measurements);
    }

    /// <summary>Two sensors' numbers in one gauge's record would be worse than none.</summary>
    private static DecodedMessage WithoutMixtures(DecodedMessage message, List<(Gauge Gauge, string Name)> measurements)
    {
        foreach (IGrouping<string, string> names in measurements.GroupBy(one => one.Gauge.Id, one => one.Name))
        {
            if (names.Distinct().Count() > 1)
            {
                message = message with
                {
                    Readings = [.. message.Readings.Where(one => one.Gauge.Id != names.Key)],
                    Fault =
                        $"{Suggestion.List(names.Distinct())} all fit gauge {names.Key.Quoted()}. "
                        + "Give it a 'device', or more of the name in 'value'",
                };
            }
        }

        return message;
    }

    private static FormatException UnknownDevice(string[] names)
    {
        IEnumerable<string> quoted = names.Distinct().Select(name => name.Quoted());
        string device = names.Length > 0 ? string.Join(" or ", quoted) : "that sent it";
        return new FormatException($"no gauge on this topic has the device {device}");
    }

    private Gauge SenderOf(Sample sample, string topic)
    {
        bool topicNamesDevice = format.Device is null && topic != filter;
        string[] names = topicNamesDevice
            ? [.. sample.Devices, .. TopicFilter.Captures(filter, topic)]
            : sample.Devices;

        // A finished stage names its gauge, and not a device.
        bool isFinished = sample.IsStage || sample.FinishedRain is not null;
        Gauge? sender = isFinished ? _byId.GetValueOrDefault(names[0]) : GaugeOfDevice(names, topic);
        return sender ?? throw UnknownDevice(names);
    }

    private Gauge? GaugeOfDevice(string[] names, string topic)
    {
        if (gauges.Length == 1)
        {
            bool takesAnyDevice = gauges[0].Sensor.Device is null && format.Device is null && topic == filter;
            if (takesAnyDevice || names.Length == 0)
            {
                return gauges[0];
            }
        }

        return names.SelectMany(name => _byDevice[name]).FirstOrDefault();
    }
}
