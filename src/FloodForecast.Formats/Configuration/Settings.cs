using System.Net;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Configuration;

/// <summary>A whole configuration, checked.</summary>
/// <param name="DataFolder">A full path.</param>
internal sealed record Settings(string DataFolder, MqttSettings Mqtt, IPEndPoint Http, IReadOnlyList<Gauge> Gauges, IReadOnlyList<Reach> Reaches)
{
    public const int Version = 1;

    private readonly Dictionary<string, Gauge> _gauges = Gauges.ToDictionary(gauge => gauge.Id);
    private readonly Dictionary<string, Reach> _reaches = Reaches.ToDictionary(reach => reach.Id);
    private readonly Dictionary<string, Reach> _reachesByEnd = Reaches.DistinctBy(reach => reach.Downstream.Id).ToDictionary(reach => reach.Downstream.Id);

    /// <summary>Tells this daemon from another with the same configuration.</summary>
    public string Instance { get; init; } = "primary";

    public InfluxSettings? Influx { get; init; }

    /// <summary>Where people reach the dashboard, if not at <see cref="Http"/>.</summary>
    public Uri? PublicUrl { get; init; }

    /// <summary>What an operator gives to acknowledge or to silence.</summary>
    public Secret? OperatorToken { get; init; }

    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    public AlertPolicy Alerts { get; init; } = new();

    /// <summary>How long a fault lasts before people are told, and is gone before it clears.</summary>
    public Duration FaultAfter { get; init; } = Duration.FromMinutes(2);

    public IReadOnlyList<ChannelSettings> Channels { get; init; } = [];

    public HeartbeatSettings Heartbeat { get; init; } = new(null, Duration.FromMinutes(1));

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Gauge? GaugeById(string id) => _gauges.GetValueOrDefault(id);

    public Reach? ReachById(string id) => _reaches.GetValueOrDefault(id);

    /// <summary>The reach that forecasts a gauge: the first, if several do.</summary>
    public Reach? ReachTo(string gauge) => _reachesByEnd.GetValueOrDefault(gauge);

    public string Link(string path) => $"{(PublicUrl?.AbsoluteUri ?? $"http://{Http}").TrimEnd('/')}/{path}";
}

/// <param name="IsEmbedded">The daemon listens at this address itself.</param>
internal sealed record MqttSettings(bool IsEmbedded, string Host, int Port)
{
    public bool UsesTls { get; init; }

    /// <summary>For a broker that predates MQTT 5.</summary>
    public bool UsesVersion3 { get; init; }

    public string? Username { get; init; }

    public Secret? Password { get; init; }

    /// <summary>Whether forecasts, alerts and the heartbeat are published, under <see cref="Prefix"/>.</summary>
    public bool Publishes { get; init; } = true;

    public string Prefix { get; init; } = "floodforecast";

    public bool Owns(string topic) => Publishes && topic.StartsWith($"{Prefix}/", StringComparison.Ordinal);

    public string Address => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}

/// <param name="Version">1 or 2.</param>
/// <param name="Bucket">In version 1, the database.</param>
internal sealed record InfluxSettings(Uri Url, int Version, string Bucket)
{
    public string? Org { get; init; }

    public Secret? Token { get; init; }

    public string? RetentionPolicy { get; init; }

    public string? Username { get; init; }

    public Secret? Password { get; init; }
}

/// <summary>Text that does not show when it is printed or logged.</summary>
internal sealed class Secret(string value)
{
    public string Reveal() => value;

    public override string ToString() => "(secret)";
}
