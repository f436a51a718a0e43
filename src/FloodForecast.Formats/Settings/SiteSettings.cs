using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Settings;

/// <summary>
/// A whole configuration, read and checked. Its gauges and reaches are indexed when it is made, so a copy made with
/// <c>with</c> must keep the same ones.
/// </summary>
/// <param name="DataFolder">The full path of the folder that the daemon keeps its data in.</param>
internal sealed record SiteSettings(
    string DataFolder,
    MqttSettings Mqtt,
    HttpSettings Http,
    IReadOnlyList<Gauge> Gauges,
    IReadOnlyList<Reach> Reaches
)
{
    /// <summary>The latest <c>version</c> of a configuration that this release reads.</summary>
    public const int Version = 2;

    public const string DefaultInstance = "primary";

    private readonly Dictionary<string, Gauge> _gaugesById = Gauges.ToDictionary(gauge => gauge.Id);
    private readonly Dictionary<string, Gauge> _gaugesByScheduleTopic = ByScheduleTopic(Gauges);
    private readonly Dictionary<string, Reach> _reachesById = Reaches.ToDictionary(reach => reach.Id);
    private readonly Dictionary<string, Reach> _reachesByDownstreamGauge = ByDownstreamGauge(Reaches);
    private readonly ILookup<string, Reach> _reachesByAnyGauge = ByAnyGauge(Reaches);
    private readonly ILookup<string?, Gauge> _gaugesByBackup = Gauges.ToLookup(gauge => gauge.Backup?.Id);

    /// <summary>The name that tells this daemon from another with the same configuration.</summary>
    public string Instance { get; init; } = DefaultInstance;

    /// <summary>Null if nothing is written to InfluxDB.</summary>
    public InfluxSettings? Influx { get; init; }

    /// <summary>Null if no folder is watched.</summary>
    public UploadSettings? Uploads { get; init; }

    /// <summary>The instance that this one is the hot spare of. Null if it is no spare.</summary>
    public string? StandbyFor { get; init; }

    public Retention Retention { get; init; } = Retention.Default;

    /// <summary>The zone in which people are told times, where no gauge has its own.</summary>
    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    /// <summary>The words of messages and of the public page, in the agency's language.</summary>
    public PhraseBook Phrases { get; init; } = PhraseBook.English;

    /// <summary>The policy for alerts, where no gauge has its own.</summary>
    public AlertPolicy Alerts { get; init; } = new();

    /// <summary>How long a fault lasts before people are told, and how long it is gone before it clears.</summary>
    public Duration FaultAfter { get; init; } = Duration.FromMinutes(2);

    public IReadOnlyList<ChannelSettings> Channels { get; init; } = [];

    public SiteSources Sources { get; init; } = SiteSources.None;

    public CapSettings Cap { get; init; } = CapSettings.Default;

    public HeartbeatSettings Heartbeat { get; init; } = new(null, Duration.FromMinutes(1));

    /// <summary>What is doubtful in the file, as sentences that name their lines.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Finds the gauges that a message is for.</summary>
    public Switchboard Switchboard { get; } = new([.. Gauges.Where(gauge => gauge.Feed is null)]);

    /// <summary>The gauges whose readings come as messages, and are not fetched.</summary>
    public IEnumerable<Gauge> GaugesOnTopics => Gauges.Where(gauge => gauge.Feed is null);

    /// <summary>The topics to subscribe to, for readings and for schedules.</summary>
    public IEnumerable<string> Topics => GaugesOnTopics.Select(gauge => gauge.Topic).Union(_gaugesByScheduleTopic.Keys);

    /// <summary>The same, as the daemon asks an outside broker for them. A command must join no shared group.</summary>
    public IEnumerable<Subscription> Subscriptions =>
        GaugesOnTopics
            .Select(gauge => new Subscription(gauge.Topic, gauge.ShareGroup))
            .Union(_gaugesByScheduleTopic.Keys.Select(topic => new Subscription(topic)));

    public Gauge? GaugeScheduledOn(string topic) => _gaugesByScheduleTopic.GetValueOrDefault(topic);

    /// <summary>How long an alert must go unanswered before a channel is told. Zero if it is told at once.</summary>
    public Duration WaitOf(ChannelSettings channel, Alert alert, Instant now)
    {
        Gauge? gauge = alert.Gauge is null ? null : GaugeById(alert.Gauge);
        return channel.After.For(alert, gauge?.Levels.At(now) ?? []);
    }

    public Gauge? GaugeById(string id) => _gaugesById.GetValueOrDefault(id);

    /// <summary>Finds a gauge whose id a person gave.</summary>
    /// <exception cref="InputException">There is none. The message suggests what was meant.</exception>
    public Gauge GaugeNamed(string id)
    {
        if (!_gaugesById.TryGetValue(id, out Gauge? gauge))
        {
            throw new InputException($"there is no gauge {id.Quoted()}.{Suggestion.OrChoices(id, _gaugesById.Keys)}");
        }

        return gauge;
    }

    /// <summary>The gauges whose backup this one is.</summary>
    public IEnumerable<Gauge> BackedUpBy(string backup) => _gaugesByBackup[backup];

    /// <summary>The first gauge of the pair that a gauge is one of, if no reach is there to compare the two.</summary>
    public Gauge? PairWithNoReach(Gauge gauge)
    {
        Gauge? first = gauge.Backup is null ? BackedUpBy(gauge.Id).FirstOrDefault() : gauge;
        return first is null || ReachesAt(first.Id).Any() ? null : first;
    }

    public Reach? ReachById(string id) => _reachesById.GetValueOrDefault(id);

    /// <summary>The reach that forecasts a gauge, or the first if several do.</summary>
    public Reach? ReachTo(string gauge) => _reachesByDownstreamGauge.GetValueOrDefault(gauge);

    /// <summary>Every reach that reads a gauge, at either end or as a backup.</summary>
    public IEnumerable<Reach> ReachesAt(string gauge) => _reachesByAnyGauge[gauge];

    /// <summary>
    /// A gauge's own limits, completed by those that calibration proposed: for the reach that forecasts the gauge, or
    /// else for the first that reads it.
    /// </summary>
    public GaugeLimits LimitsOf(Gauge gauge)
    {
        Reach? reach = ReachTo(gauge.Id) ?? ReachesAt(gauge.Id).FirstOrDefault();
        return gauge.LimitsIn(reach);
    }

    /// <summary>The address at which people reach a page of the dashboard.</summary>
    /// <param name="path">With no slash at its start.</param>
    public string Link(string path)
    {
        string dashboard = Http.PublicUrl?.AbsoluteUri ?? Http.Url;
        return $"{dashboard.TrimEnd('/')}/{path}";
    }

    private static Dictionary<string, Gauge> ByScheduleTopic(IReadOnlyList<Gauge> gauges)
    {
        IEnumerable<Gauge> scheduled = gauges.Where(gauge => gauge.ScheduleTopic is not null);
        return scheduled.DistinctBy(gauge => gauge.ScheduleTopic).ToDictionary(gauge => gauge.ScheduleTopic!);
    }

    private static Dictionary<string, Reach> ByDownstreamGauge(IReadOnlyList<Reach> reaches) =>
        reaches.DistinctBy(reach => reach.Downstream.Id).ToDictionary(reach => reach.Downstream.Id);

    private static ILookup<string, Reach> ByAnyGauge(IReadOnlyList<Reach> reaches)
    {
        var pairs = reaches.SelectMany(
            reach => reach.Sensors.DistinctBy(gauge => gauge.Id),
            (reach, gauge) => (GaugeId: gauge.Id, Reach: reach)
        );
        return pairs.ToLookup(pair => pair.GaugeId, pair => pair.Reach);
    }
}
