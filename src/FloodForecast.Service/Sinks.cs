using FloodForecast.Formats.Configuration;
using FloodForecast.Service.Influx;
using FloodForecast.Service.Mqtt;

namespace FloodForecast.Service;

internal static class Sinks
{
    /// <summary>The name of each queue in the outbox that something drains.</summary>
    public static string[] Of(Settings settings) => [.. settings.Channels.Select(channel => channel.Name), MqttSink.Name, .. settings.Influx is null ? [] : new[] { InfluxSink.Name }];
}
