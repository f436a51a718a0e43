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
/// <param name="Inputs">The gauges that its forecast is made from.</param>
/// <param name="Skill">Null for a gauge that no reach forecasts.</param>
internal sealed record GaugePage(
    PageFrame Frame,
    GaugeCard Card,
    ChartPeriod Period,
    Chart Hydrograph,
    IReadOnlyList<LevelChance> Levels,
    IReadOnlyList<InputGauge> Inputs,
    RecentSkill? Skill,
    IReadOnlyList<HistoryEntry> History,
    Corrections Corrections
)
{
    private const int MostNotices = 20;

    private static readonly Duration LifeOfCrests = Duration.FromHours(1);
    private static readonly Duration LifeOfLongCharts = Duration.FromMinutes(1);

    /// <summary>The rain gauges that its forecast is made from.</summary>
    public IReadOnlyList<GaugeCard> RainGauges { get; private init; } = [];

    /// <summary>Null if none is known.</summary>
    public Table? Crests { get; private init; }

    /// <summary>The page for the latest period, with nothing kept from an earlier request.</summary>
    public static GaugePage Read(PageSource source, PageFrame frame, Gauge gauge) =>
        Read(source, frame, gauge, ChartPeriod.Latest, new GaugePageCache());

    public static GaugePage Read(
        PageSource source,
        PageFrame frame,
        Gauge gauge,
        ChartPeriod period,
        GaugePageCache cache
    )
    {
        Database database = source.Database;
        var status = GaugeStatus.Read(source, gauge);
        var corrections = Corrections.Read(database, source.Settings, gauge);

        // An operator's correction shows at once, and so does a change in the gauge's state.
        string record = $"{gauge.Id} {corrections.Version} {status.IsDoubted}";
        List<PastCrest> crests = gauge.IsRain
            ? []
            : cache.Get(record, source.Now, LifeOfCrests, new PastCrests(source, gauge).Read);

        GaugeCharts ReadCharts() => GaugeCharts.Read(source, status, period, crests);
        GaugeCharts charts = period.IsLong
            ? cache.Get($"{record} {period.Key} {status.Look}", source.Now, LifeOfLongCharts, ReadCharts)
            : ReadCharts();

        Reach? reach = status.Reach;
        List<Notice> notices = database.RecentNoticesAt(gauge.Id, MostNotices);
        return new GaugePage(
            frame,
            GaugeCard.Of(status),
            period,
            charts.Main,
            LevelChances.Of(status, source.Settings),
            Inputs: reach is null ? [] : InputGauge.ReadAll(source, reach, charts),
            Skill: reach is null ? null : RecentSkill.Read(database, reach, ChartWindow.For(status).To),
            History: [.. notices.Select(notice => HistoryEntry.Of(notice, source.Settings))],
            corrections
        )
        {
            RainGauges = [.. (reach?.Rain ?? []).Select(one => GaugeCard.Of(GaugeStatus.Read(source, one)))],
            Crests = crests.Count == 0 ? null : TableOf(crests, gauge),
        };
    }

    private static Table TableOf(List<PastCrest> crests, Gauge gauge) =>
        new(
            "Past crests",
            ["when", gauge.Units.Quantity],
            crests.ConvertAll(crest => new[] { crest.When, gauge.Units.Height(crest.Stage) })
        );
}
