using FloodForecast.Formats.Pages;
using FloodForecast.Service.Tests.Pipeline;
using FloodForecast.Service.Web.Dashboard.Alerts;
using FloodForecast.Service.Web.Dashboard.GaugeDetail;
using FloodForecast.Service.Web.Dashboard.Layout;
using FloodForecast.Service.Web.Dashboard.Overview;
using FloodForecast.Service.Web.Dashboard.Public;
using FloodForecast.Service.Web.Dashboard.Reports;

namespace FloodForecast.Service.Tests.Web.Dashboard;

/// <summary>The dashboard's pages as they stand on a rig, as HTML.</summary>
internal static class RigPages
{
    public static string PageOf(this Rig rig, string gauge) =>
        Render<GaugePageView>(rig, (source, frame) => GaugePage.Read(source, frame, rig.Settings.GaugeNamed(gauge)));

    public static string Overview(this Rig rig)
    {
        var ranking = new Ranking(rig.Settings, rig.Store, rig.Clock);
        return Render<OverviewPageView>(rig, (source, frame) => OverviewPage.OfWorst(source, frame, ranking));
    }

    public static string Alerts(this Rig rig) => Render<AlertsPageView>(rig, AlertsPage.Read);

    public static FloodReport? ReportOf(this Rig rig, string alert) =>
        rig.Store.Read(database => FloodReport.Read(new PageSource(database, rig.Settings, rig.Clock.Now()), alert));

    public static string OverviewForPublic(this Rig rig, bool hasStopped = false)
    {
        var ranking = new Ranking(rig.Settings, rig.Store, rig.Clock);
        return Render<PublicOverviewView>(rig, (source, _) =>
            PublicOverview.Read(source, PublicFrame.Of(source, hasStopped), ranking)
        );
    }

    public static string PublicPageOf(this Rig rig, string gauge) =>
        Render<PublicGaugePageView>(rig, (source, _) =>
            PublicGaugePage.Read(source, PublicFrame.Of(source, hasStopped: false), rig.Settings.GaugeNamed(gauge))
        );

    private static string Render<TView>(Rig rig, Func<PageSource, PageFrame, object> readModel)
        where TView : View
    {
        object model = rig.Store.Read(database =>
        {
            var source = new PageSource(database, rig.Settings, rig.Clock.Now());
            return readModel(source, PageFrame.Read(source, problems: []));
        });
        return ViewRenderer.Render<TView>(model);
    }
}
