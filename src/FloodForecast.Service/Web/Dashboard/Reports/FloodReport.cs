using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Reports;

/// <summary>The printable report of one flood alert, open or past. It names operators and recipients.</summary>
/// <param name="GaugeLink">Relative to the overview. Null if the gauge has left the configuration.</param>
/// <param name="Summary">The flood in a few sentences.</param>
/// <param name="Forecasts">Null if no peak was forecast before the crest.</param>
/// <param name="Unreached">A sentence for each recipient or channel that lacks a notice.</param>
internal sealed record FloodReport(
    string Title,
    string? GaugeLink,
    IReadOnlyList<string> Summary,
    Chart Hydrograph,
    Table Levels,
    Table? Forecasts,
    Table Answers,
    IReadOnlyList<string> Unreached,
    IReadOnlyList<ReportedNotice> Notices,
    IReadOnlyList<string> Footnotes
)
{
    public static readonly EmbeddedAsset Style = new(typeof(FloodReport), "report.css");

    public static readonly string ContentSecurityPolicy = string.Join(
        "; ",
        "default-src 'none'",
        $"style-src {EmbeddedAsset.PageStyle.PolicySource()} {Style.PolicySource()}",
        "img-src data:",
        "base-uri 'self'",
        "frame-ancestors 'none'"
    );

    /// <summary>Null unless the store has a flood alert with that id.</summary>
    public static FloodReport? Read(PageSource source, string alertId)
    {
        List<Notice> notices = source.Database.NoticesOf(alertId);
        if (notices is not [{ Alert: { Gauge: not null, Level: not Alert.SystemLevel } }, ..])
        {
            return null;
        }

        SiteSettings settings = source.Settings;
        var flood = new FloodRecord(source, notices);
        var words = new ReportWords(flood);
        PeakForecast[] forecasts = PeakForecast.Of(flood, source.Database);
        var deliveries = new Deliveries(source, flood, words);
        return new FloodReport(
            $"Flood report: {flood.Gauge.Name}",
            settings.GaugeById(flood.Gauge.Id) is null ? null : GaugeCard.LinkTo(flood.Gauge),
            [.. words.Summary()],
            ReportHydrograph.Of(flood, forecasts, settings),
            words.Levels(),
            forecasts.Length == 0 ? null : words.Forecasts(forecasts),
            words.Answers(),
            deliveries.Unreached(),
            [.. notices.Select(deliveries.Report)],
            [
                $"Alert {alertId}, as of {words.FullTime(source.Now)}, by {settings.Instance}.",
                .. settings.Sources.Credits,
            ]
        );
    }
}
