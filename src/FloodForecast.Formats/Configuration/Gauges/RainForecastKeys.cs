using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads the keys that say how a rain gauge's forecasts come.</summary>
internal static class RainForecastKeys
{
    public const string Topic = "forecast_topic";

    private static readonly Duration SoonestStale = Duration.FromMinutes(5);
    private static readonly Duration LatestStale = Duration.FromDays(7);

    public static Gauge AddTo(Gauge gauge, SettingMap map, ConfigurationFolder folder)
    {
        string? topic = map[Topic]?.Read(WholeTopic.Parse);
        string? file = map["forecast_file"]?.Read(folder.Resolve);
        Duration? staleAfter = map["forecast_stale_after"]?.Span(SoonestStale, LatestStale);
        if (topic is null && file is null && staleAfter is null)
        {
            return gauge;
        }

        var feed = new RainForecastFeed(file, staleAfter ?? RainForecastFeed.UsualStaleAfter);
        return gauge with { ScheduleTopic = topic, ForecastFeed = feed };
    }
}
