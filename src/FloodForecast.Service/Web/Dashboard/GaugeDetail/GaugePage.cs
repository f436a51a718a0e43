using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Web.Dashboard.Alerts;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>One gauge's own page.</summary>
/// <param name="Chances">Null unless the gauge has levels and a current forecast.</param>
/// <param name="Inputs">The gauges that its forecast is made from.</param>
/// <param name="Skill">Null for a gauge that no reach forecasts.</param>
internal sealed record GaugePage(
    PageFrame Frame,
    GaugeCard Card,
    Chart Hydrograph,
    Table? Chances,
    IReadOnlyList<InputGauge> Inputs,
    RecentSkill? Skill,
    IReadOnlyList<HistoryEntry> History,
    Corrections Corrections
)
{
    private const int MostNotices = 20;

    /// <summary>The rain gauges that its forecast is made from.</summary>
    public IReadOnlyList<GaugeCard> RainGauges { get; private init; } = [];

    public static GaugePage Read(PageSource source, PageFrame frame, Gauge gauge)
    {
        Database database = source.Database;
        var status = GaugeStatus.Read(source, gauge);
        var window = ChartWindow.For(status);
        var hydrographs = new Hydrographs(database, source.Settings, status, window);
        Reach? reach = status.Reach;
        var rain = new RainCharts(database, source.Settings, window, source.Now);
        Chart chart = gauge.IsRain ? rain.Of(gauge) : hydrographs.OfGaugeAndForecast();
        if (reach is not null)
        {
            rain.AddTo(chart, reach);
        }

        List<Notice> notices = database.RecentNoticesAt(gauge.Id, MostNotices);

        return new GaugePage(
            frame,
            GaugeCard.Of(status),
            chart,
            LevelChances.Of(status),
            Inputs: reach is null ? [] : InputGauge.ReadAll(source, reach, hydrographs),
            Skill: reach is null ? null : RecentSkill.Read(database, reach, window.To),
            History: [.. notices.Select(notice => HistoryEntry.Of(notice, source.Settings))],
            Corrections.Read(database, source.Settings, gauge)
        )
        {
            RainGauges = [.. (reach?.Rain ?? []).Select(one => GaugeCard.Of(GaugeStatus.Read(source, one)))],
        };
    }
}
