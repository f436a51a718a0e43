using System.Net;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Configuration;

/// <summary>A whole configuration, checked.</summary>
/// <param name="DataFolder">A full path.</param>
internal sealed record Settings(string DataFolder, MqttSettings Mqtt, IPEndPoint Http, IReadOnlyList<Gauge> Gauges, IReadOnlyList<Reach> Reaches)
{
    public const int Version = 1;

    /// <summary>Tells this daemon from another with the same configuration.</summary>
    public string Instance { get; init; } = "primary";

    public InfluxSettings? Influx { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <param name="IsEmbedded">The daemon listens at this address itself.</param>
internal sealed record MqttSettings(bool IsEmbedded, string Host, int Port)
{
    public bool UsesTls { get; init; }

    /// <summary>For a broker that predates MQTT 5.</summary>
    public bool UsesVersion3 { get; init; }

    public string? Username { get; init; }

    public Secret? Password { get; init; }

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
