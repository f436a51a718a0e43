using System.Globalization;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Auditing;
using FloodForecast.Service.Web.Access;
using FloodForecast.Service.Web.Dashboard.Layout;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web.Dashboard.Auditing;

/// <summary>Serves the audit log, as a page and as JSON. <see cref="ReadingGate"/> guards both.</summary>
internal sealed class AuditRoutes(SiteSettings settings, Store store, AuditTrail trail)
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/v1/audit", (string? before, string? outcome) =>
            Answer(before, outcome, entries => Results.Json(entries.Select(ToJson)))
        );
        routes.MapGet("/audit", (string? before, string? outcome, HttpResponse response) =>
            Answer(before, outcome, entries => Show(new AuditPage(entries, outcome, settings.Zone), response))
        );
    }

    private static IResult Show(AuditPage page, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = PlainPageAssets.ContentSecurityPolicy;
        return Results.Content(ViewRenderer.Render<AuditPageView>(page), "text/html; charset=utf-8");
    }

    private static object ToJson(AuditEntry entry) =>
        new
        {
            id = entry.Id,
            time = entry.Time.Iso(),
            who = entry.Who,
            how = entry.How,
            address = entry.Address,
            action = entry.Action,
            detail = entry.Detail,
            outcome = AuditPage.WordFor(entry.Outcome),
            count = entry.Count,
        };

    private IResult Answer(string? before, string? outcome, Func<List<AuditEntry>, IResult> present)
    {
        long end = long.MaxValue;
        if (before is not null && !long.TryParse(before, CultureInfo.InvariantCulture, out end))
        {
            return ApiError.BadRequest($"\"before\" is an entry's id, and not {before.Quoted()}.");
        }

        AuditOutcome? wanted = AuditPage.OutcomeCalled(outcome);
        if (outcome is not null && wanted is null)
        {
            return ApiError.BadRequest($"\"outcome\" is done, failed or refused, and not {outcome.Quoted()}.");
        }

        trail.Flush();
        return present(store.Read(database => database.AuditBefore(end, wanted, AuditPage.MostEntries)));
    }
}
