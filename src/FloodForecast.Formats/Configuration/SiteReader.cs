using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Connections;
using FloodForecast.Formats.Configuration.Gauges;
using FloodForecast.Formats.Configuration.Reaches;
using FloodForecast.Formats.Configuration.Sources;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration;

/// <summary>Reads the top level of a configuration, and hands each section to its own reader.</summary>
internal sealed class SiteReader
{
    private const string ExampleGauges = "{ town: { topic: gauges/town/stage } }";

    /// <summary>An instance of this name stands by for the primary without being told to.</summary>
    private const string SpareInstance = "spare";

    private static readonly Duration ShortestRetention = Duration.FromDays(1);
    private static readonly Duration LongestRetention = Duration.FromDays(36_600);

    private readonly ConfigurationFile _file;
    private readonly ConfigurationFolder _folder;
    private readonly ConnectionReader _connections;

    public SiteReader(ConfigurationFile file)
    {
        _file = file;
        _folder = new ConfigurationFolder(file.Path);
        _connections = new ConnectionReader(new Variables(_folder, file.Environment, file.NeedsSecrets));
    }

    public SiteSettings Read(SettingMap root)
    {
        int version = root["version"]?.Whole(1, SiteSettings.Version) ?? SiteSettings.Version;
        DateTimeZone zone = root["time_zone"]?.Read(Timestamp.Zone) ?? DateTimeZone.Utc;
        AlertPolicy alerts = AlertPolicyReader.Policy(root["alerts"], new AlertPolicy());
        var sources = new GaugeSourceReader(_connections, root["sources"]);
        IReadOnlyDictionary<string, GaugeEntry> gaugeEntries = ReadGauges(root, version, zone, alerts, sources);
        IReadOnlyList<Reach> reaches = ReadReaches(root, gaugeEntries);
        Gauge[] gauges = [.. gaugeEntries.Values.Select(entry => entry.Gauge)];

        SiteSettings settings = ReadConnections(root, gauges, reaches);
        new SiteCheck(root, settings).Run();
        return settings with
        {
            Zone = zone,
            Phrases = new LanguageReader(_folder).Read(root["language"]),
            Alerts = alerts,
            Sources = sources.Sources,
            FaultAfter = root["fault_after"]?.Span(Duration.Zero, Duration.FromDays(1)) ?? settings.FaultAfter,
            Retention = root["retention"]?.Map(ReadRetention) ?? Retention.Default,
            StandbyFor = ReadStandbyFor(root, settings),
            Uploads = new UploadsReader(_connections, _folder, settings).Read(root["uploads"]),
            Cap = root["cap"]?.Map(ReadCap) ?? CapSettings.Default,
        };
    }

    private static Retention ReadRetention(SettingMap map) =>
        new(
            map["readings"]?.Span(ShortestRetention, LongestRetention) ?? Retention.Default.Readings,
            map["forecasts"]?.Span(ShortestRetention, LongestRetention) ?? Retention.Default.Forecasts
        );

    private static CapSettings ReadCap(SettingMap map) =>
        new(
            map["sender_name"]?.Text() ?? CapSettings.Default.SenderName,
            map["contact"]?.Text(),
            map["instruction"]?.Text()
        )
        {
            IsPublic = map["public"]?.Value(Quantities.YesOrNo) ?? false,
        };

    private static string? ReadStandbyFor(SettingMap root, SiteSettings settings)
    {
        string? implied = settings.Instance == SpareInstance ? SiteSettings.DefaultInstance : null;
        string? primary = root["standby_for"]?.Read(Ids.Parse) ?? implied;
        if (primary is null)
        {
            return null;
        }

        bool publishesOutside = !settings.Mqtt.IsEmbedded && settings.Mqtt.Publishes;
        if (primary == settings.Instance || !publishesOutside)
        {
            Setting? place = root.FirstOf("standby_for", "instance");
            place?.Mistake(
                "a hot spare needs an 'instance' name of its own, and an outside broker that it may publish on"
            );
        }

        if (settings.Http.Loggers.Count > 0 || root.Has("uploads"))
        {
            root.FirstOf("standby_for", "instance")
                ?.Warn("a spare does not hear what is posted or uploaded to the primary, so loggers must send to both");
        }

        return primary;
    }

    private IReadOnlyDictionary<string, GaugeEntry> ReadGauges(
        SettingMap root,
        int version,
        DateTimeZone zone,
        AlertPolicy alerts,
        GaugeSourceReader sources
    )
    {
        Setting? section = root.Required("gauges", ExampleGauges);
        DisplayUnits units = root["units"]?.Read(ReachValues.Display) ?? DisplayUnits.Metric;
        var defaults = new GaugeDefaults(zone, alerts, units)
        {
            ForcedUnits = _file.Units,
            IsZoneOnlyShown = version == 1,
            IsVersionAssumed = !root.Has("version"),
        };
        return new GaugesReader(defaults, _folder, sources).Read(section);
    }

    private IReadOnlyList<Reach> ReadReaches(SettingMap root, IReadOnlyDictionary<string, GaugeEntry> gauges)
    {
        // An absent section is read as an empty one, so that it gets the same warning.
        Setting section = root["reaches"] ?? root.Owner with { Node = YamlNode.Nothing };
        return new ReachReader(gauges, _folder, _file.NeedsModels).ReadAll(section);
    }

    /// <summary>Adds to the gauges and reaches where the daemon keeps its data, listens and sends.</summary>
    private SiteSettings ReadConnections(SettingMap root, Gauge[] gauges, IReadOnlyList<Reach> reaches)
    {
        string dataFolder = root["data"]?.Read(_connections.Expand) is { } named
            ? _folder.Resolve(named)
            : InstalledService.DefaultDataFolder(_folder.Resolve("data"));
        var tls = new TlsReader(_connections, _folder, _file.NeedsSecrets)
        {
            ChecksRevocation = root["check_revocation"]?.Value(Quantities.YesOrNo) ?? false,
        };
        MqttSettings mqtt = new MqttReader(_connections, tls, gauges).Read(root["mqtt"]);
        HttpSettings http = new HttpReader(_connections, tls, gauges).Read(root["http"]);
        var notify = new NotifyReader(_connections, tls, gauges);
        return new SiteSettings(dataFolder, mqtt, http, gauges, reaches)
        {
            Instance = _connections.Expanded(root["instance"], Ids.Parse) ?? SiteSettings.DefaultInstance,
            Influx = new InfluxReader(_connections, tls).Read(root["influxdb"]),
            Channels = notify.Channels(root["notify"]),
            Heartbeat = notify.Heartbeat(root["heartbeat"]),
        };
    }
}
