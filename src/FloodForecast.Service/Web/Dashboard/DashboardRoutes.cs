using System.Text;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Web.Access;
using FloodForecast.Service.Web.Dashboard.Alerts;
using FloodForecast.Service.Web.Dashboard.GaugeDetail;
using FloodForecast.Service.Web.Dashboard.Layout;
using FloodForecast.Service.Web.Dashboard.Overview;
using FloodForecast.Service.Web.Dashboard.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web.Dashboard;

/// <summary>
/// Serves the dashboard's pages. Each is read from the store into a view model, which a Razor view then draws.
/// In the browser, <c>dashboard.js</c> fetches the page again and posts its buttons.
/// </summary>
internal sealed class DashboardRoutes(SiteSettings settings, Store store, Health health, TimeProvider clock)
{
    private readonly Ranking _ranking = new(settings, store, clock);
    private readonly GaugePageCache _cache = new();

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", ShowOverview);
        routes.MapGet("/alerts", ShowAlerts);
        routes.MapGet("/g/{id}", ShowGauge);
        routes.MapGet("/g/{id}/chart.csv", DownloadChart);
        routes.MapGet("/reports/{id}", ShowReport);
    }

    private IResult ShowOverview(string? find, HttpResponse response)
    {
        if (string.IsNullOrWhiteSpace(find))
        {
            return Show<OverviewPageView>(response, (source, frame) => OverviewPage.OfWorst(source, frame, _ranking));
        }

        return Show<OverviewPageView>(response, (source, frame) => OverviewPage.OfSearch(source, frame, find.Trim()));
    }

    private IResult ShowAlerts(HttpResponse response) => Show<AlertsPageView>(response, AlertsPage.Read);

    private IResult ShowGauge(string id, string? period, HttpResponse response) =>
        WithGauge(id, period, (gauge, shown) =>
            Show<GaugePageView>(response, (source, frame) => GaugePage.Read(source, frame, gauge, shown, _cache))
        );

    private IResult DownloadChart(string id, string? period) => WithGauge(id, period, CsvFile);

    private IResult CsvFile(Gauge gauge, ChartPeriod period)
    {
        string csv = store.Read(database =>
            ChartCsv.Of(new PageSource(database, settings, clock.Now()), gauge, period)
        );
        return Results.File(Encoding.UTF8.GetBytes(csv), "text/csv; charset=utf-8", $"{gauge.Id}-{period.Key}.csv");
    }

    private IResult WithGauge(string id, string? periodKey, Func<Gauge, ChartPeriod, IResult> answer)
    {
        Gauge? gauge = settings.GaugeById(id);
        if (gauge is null)
        {
            return Results.Text("There is no such gauge.", statusCode: StatusCodes.Status404NotFound);
        }

        ChartPeriod? period = ChartPeriod.Named(periodKey);
        if (period is null)
        {
            string choices = string.Join(", ", ChartPeriod.All.Select(known => known.Key));
            return Results.Text($"The period must be one of: {choices}.", statusCode: StatusCodes.Status400BadRequest);
        }

        return answer(gauge, period);
    }

    private IResult ShowReport(string id, HttpResponse response)
    {
        FloodReport? report = store.Read(database => FloodReport.Read(new(database, settings, clock.Now()), id));
        if (report is null)
        {
            return Results.Text("There is no such flood alert.", statusCode: StatusCodes.Status404NotFound);
        }

        response.Headers.ContentSecurityPolicy = FloodReport.ContentSecurityPolicy;
        return Results.Content(ViewRenderer.Render<FloodReportView>(report), "text/html; charset=utf-8");
    }

    private IResult Show<TView>(HttpResponse response, Func<PageSource, PageFrame, object> readModel)
        where TView : View
    {
        Login? login = Login.Of(response.HttpContext);
        object model = store.Read(database =>
        {
            var source = new PageSource(database, settings, clock.Now());
            return readModel(source, PageFrame.Read(source, health.Problems) with { Login = login });
        });

        response.Headers.ContentSecurityPolicy = DashboardAssets.ContentSecurityPolicy;
        return Results.Content(ViewRenderer.Render<TView>(model), "text/html; charset=utf-8");
    }
}
