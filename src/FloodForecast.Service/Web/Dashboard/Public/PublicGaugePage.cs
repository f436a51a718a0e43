using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>One river gauge's public page.</summary>
/// <param name="Levels">The highest first.</param>
internal sealed record PublicGaugePage(
    PublicFrame Frame,
    PublicGauge Gauge,
    Chart Hydrograph,
    IReadOnlyList<PublicLevel> Levels
)
{
    public static PublicGaugePage Read(PageSource source, PublicFrame frame, Gauge gauge)
    {
        var status = GaugeStatus.Read(source, gauge);
        var words = new PublicWords(status, frame);
        return new PublicGaugePage(
            frame,
            PublicGauge.Of(status, source.Settings, frame),
            PublicHydrograph.Of(source, status, words),
            [.. status.Levels.Reverse().Select(level => PublicLevel.Of(level, status, words, source.Settings))]
        );
    }
}
