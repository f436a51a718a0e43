using FloodForecast.Forecasting.Alerts;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Alerts;

/// <summary>The page of open alerts and recent notices.</summary>
internal sealed record AlertsPage(PageFrame Frame, IReadOnlyList<AlertCard> Open, IReadOnlyList<HistoryEntry> History)
{
    private const int MostCards = 200;
    private const int MostNotices = 100;
    private const int MostReports = 200;

    /// <summary>The latest flood alerts, open or ended, each of which has a report.</summary>
    public IReadOnlyList<PastFlood> Floods { get; private init; } = [];

    public static AlertsPage Read(PageSource source, PageFrame frame)
    {
        IEnumerable<Alert> open = MostPressingFirst(source.Database.OpenAlerts().Values).Take(MostCards);
        List<Notice> notices = source.Database.RecentNotices(MostNotices);
        List<Notice> floods = source.Database.RecentFloods(MostReports);
        return new AlertsPage(
            frame,
            Open: [.. open.Select(alert => AlertCard.Of(alert, source))],
            History: [.. notices.Select(notice => HistoryEntry.Of(notice, source.Settings))]
        )
        {
            Floods = [.. floods.Select(notice => PastFlood.Of(notice.Alert, source.Settings))],
        };
    }

    /// <summary>Floods come before faults, then those that nobody has acknowledged, then the oldest.</summary>
    private static IEnumerable<Alert> MostPressingFirst(IEnumerable<Alert> alerts) =>
        alerts
            .OrderBy(alert => alert.Fault is not null)
            .ThenBy(alert => alert.AcknowledgedBy is not null)
            .ThenBy(alert => alert.Raised);
}
