using System.Text;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Web.Dashboard.Layout;
using FloodForecast.Service.Web.Dashboard.Overview;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>
/// Serves the residents' pages, if they are turned on. They share no view with the operators' pages but the chart, so
/// that nothing which is added to those can reach the public.
/// </summary>
internal sealed class PublicRoutes(SiteSettings settings, Store store, Health health, TimeProvider clock) : IDisposable
{
    public const string Root = "/public";

    private const string PlainText = "text/plain; charset=utf-8";

    private readonly Ranking _ranking = new(settings, store, clock);
    private readonly PageCache _cache = new(clock);

    public static bool Covers(HttpRequest request) => request.Path.StartsWithSegments(Root);

    public void Map(IEndpointRouteBuilder routes)
    {
        if (settings.Http.HasPublicPage)
        {
            routes.MapGet("/public", ShowOverviewAsync);
            routes.MapGet("/public/g/{id}", ShowGaugeAsync);
        }
    }

    public void Dispose() => _cache.Dispose();

    private async Task<IResult> ShowOverviewAsync(HttpRequest request)
    {
        // Links are relative, and need the final slash.
        if (!request.Path.Value!.EndsWith('/'))
        {
            return Results.Redirect("public/");
        }

        return await ShowAsync<PublicOverviewView>(request, key: "", (source, frame) =>
            PublicOverview.Read(source, frame, _ranking)
        );
    }

    private async Task<IResult> ShowGaugeAsync(string id, HttpRequest request)
    {
        Gauge? gauge = settings.GaugeById(id);
        if (gauge is null || !PublicGauge.IsShown(gauge, settings))
        {
            return Refuse("public.no_such_gauge", StatusCodes.Status404NotFound);
        }

        return await ShowAsync<PublicGaugePageView>(request, key: gauge.Id, (source, frame) =>
            PublicGaugePage.Read(source, frame, gauge)
        );
    }

    private async Task<IResult> ShowAsync<TView>(
        HttpRequest request,
        string key,
        Func<PageSource, PublicFrame, object> readModel
    )
        where TView : View
    {
        try
        {
            byte[] page = await _cache.GetAsync(key, () => Draw<TView>(readModel));
            SetHeaders(request);
            return Results.Bytes(page, "text/html; charset=utf-8");
        }
        catch (SqliteException)
        {
            // Its message is for operators, who have it in the health.
            return Refuse("public.stopped", StatusCodes.Status503ServiceUnavailable);
        }
    }

    private byte[] Draw<TView>(Func<PageSource, PublicFrame, object> readModel)
        where TView : View
    {
        bool hasStopped = health.Problems.Any(problem => problem.StopsForecasts);
        object model = store.Read(database =>
        {
            var source = new PageSource(database, settings, clock.Now());
            return readModel(source, PublicFrame.Of(source, hasStopped));
        });
        return Encoding.UTF8.GetBytes(ViewRenderer.Render<TView>(model));
    }

    private static void SetHeaders(HttpRequest request)
    {
        IHeaderDictionary headers = request.HttpContext.Response.Headers;
        headers.ContentSecurityPolicy = PublicAssets.ContentSecurityPolicy;
        headers.CacheControl = $"public, max-age={PageCache.Life.TotalSeconds}";

        // A crowd's idle connections would use up those that operators and loggers need.
        if (HttpProtocol.IsHttp11(request.Protocol))
        {
            headers.Connection = "close";
        }
    }

    private IResult Refuse(string phrase, int status) =>
        Results.Text(settings.Phrases.Say(phrase), PlainText, statusCode: status);
}
