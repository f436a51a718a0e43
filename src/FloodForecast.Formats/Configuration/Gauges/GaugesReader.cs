using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Sources;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads the whole of <c>gauges</c>, and checks the gauges against each other.</summary>
internal sealed class GaugesReader(GaugeDefaults defaults, ConfigurationFolder folder, GaugeSourceReader sources)
{
    private readonly Dictionary<string, GaugeEntry> _gauges = [];
    private readonly Dictionary<string, string> _gaugeIdsBySource = [];

    /// <returns>The gauges by id, in the order written.</returns>
    public IReadOnlyDictionary<string, GaugeEntry> Read(Setting? section)
    {
        if (section is null)
        {
            return _gauges;
        }

        foreach (Setting setting in section.Entries(id => $"gauge {id.Quoted()}"))
        {
            Gauge gauge = setting.Map(map => sources.AddTo(new GaugeReader(map, defaults, folder).Read(), map));
            Add(new GaugeEntry(gauge, setting));
        }

        foreach (GaugeEntry entry in _gauges.Values)
        {
            CheckUpstreamOfDischarge(entry);
        }

        if (section.Node.IsLeftOut || section.Node.Entries is [])
        {
            section.Mistake("there must be at least one");
        }

        return _gauges.Values.Select(new BackupLinks(_gauges).Link).ToDictionary(entry => entry.Gauge.Id);
    }

    /// <summary>
    /// A text that two gauges share only if their readings could not be told apart. They may share a topic if its
    /// messages say whose they are, or hold a value for each.
    /// </summary>
    private static string SourceOf(Gauge gauge)
    {
        bool isNamed = IsNamedInMessages(gauge);
        if (!isNamed && gauge.Sensor.Format == Sensor.Plain.Format)
        {
            return gauge.Topic;
        }

        string device = isNamed ? gauge.Sensor.Device ?? gauge.Id : "";
        return $"{gauge.Topic}\n{gauge.Sensor.Format}\n{device.ToUpperInvariant()}";
    }

    private static bool IsNamedInMessages(Gauge gauge)
    {
        PayloadFormat format = gauge.Sensor.Format;
        if (TopicFilter.HasWildcard(gauge.Topic) || format.Device is not null)
        {
            return true;
        }

        bool formatNamesDevices =
            format.MayNameSendersAsKeys || format.Name is not (PayloadReader.Json or PayloadReader.Csv);
        return formatNamesDevices && gauge.Sensor.Device is not null;
    }

    private void Add(GaugeEntry entry)
    {
        Gauge gauge = entry.Gauge;
        _gauges[gauge.Id] = entry;
        if (!Ids.IsValid(gauge.Id))
        {
            entry.Setting.Mistake($"{Ids.Rule}. Use {Ids.From(gauge.Id).Quoted()}, and put the rest in 'name'");
        }

        Claim(gauge.Feed?.Identity ?? SourceOf(gauge), entry, gauge.Feed is null ? "topic" : GaugeSourceReader.Key);
        if (gauge.ScheduleTopic is not null)
        {
            Claim(gauge.ScheduleTopic, entry, gauge.IsRain ? RainForecastKeys.Topic : "schedule_topic");
        }
    }

    private void Claim(string source, GaugeEntry entry, string key)
    {
        if (_gaugeIdsBySource.TryAdd(source, entry.Gauge.Id))
        {
            return;
        }

        string other = _gaugeIdsBySource[source].Quoted();
        Setting place = entry.Setting.AtLine(entry.LineOf(key));
        place.Mistake(
            key == GaugeSourceReader.Key
                ? $"gauge {other} has the same source, and each needs its own, or a 'series' of its own"
                : $"gauge {other} has the same topic, and each needs its own, or a 'device' of its own"
        );
    }

    /// <summary>The method rcm takes its velocity from another gauge, which may be written further down.</summary>
    private void CheckUpstreamOfDischarge(GaugeEntry entry)
    {
        string? upstream = entry.Gauge.Discharge?.Rcm?.Upstream;
        if (string.IsNullOrEmpty(upstream))
        {
            return;
        }

        if (upstream == entry.Gauge.Id || !_gauges.ContainsKey(upstream))
        {
            string hint = Suggestion.OrChoices(upstream, _gauges.Keys);
            string message = $"{entry.Setting.Label} discharge: 'upstream' must name another gauge.{hint}";
            entry.Setting.Findings.Mistake(entry.LineOf("discharge"), message);
        }
    }
}
