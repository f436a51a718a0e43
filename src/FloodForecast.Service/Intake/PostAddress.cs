using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Service.Intake;

/// <summary>Who posted a message, and for which gauge if its address names one.</summary>
internal sealed record PostAddress(string Logger, string? Gauge)
{
    /// <summary>MQTT lets nobody publish on a topic with a wildcard, so no message from a broker has this.</summary>
    private const string Mark = "#post";

    /// <summary>What a post has for a topic, so that it can be kept and decoded again like any other message.</summary>
    public string Topic => Gauge is null ? $"{Mark}/{Logger}" : $"{Mark}/{Logger}/{Gauge}";

    /// <returns>Null if the topic is no post's.</returns>
    public static PostAddress? In(string topic) =>
        topic.Split('/') switch
        {
            [Mark, string logger] => new PostAddress(logger, Gauge: null),
            [Mark, string logger, string gauge] => new PostAddress(logger, gauge),
            _ => null,
        };

    /// <summary>The decoder for the gauges that it may speak of.</summary>
    public PostDecoder DecoderIn(SiteSettings settings)
    {
        if (!settings.Http.Loggers.TryGetValue(Logger, out PostingLogger? logger))
        {
            return new PostDecoder([]);
        }

        return Gauge is null ? logger.Decoder : new PostDecoder([.. logger.Gauges.Where(gauge => gauge.Id == Gauge)]);
    }

    public override string ToString() => Gauge is null ? $"logger {Logger}" : $"logger {Logger} for gauge {Gauge}";
}
