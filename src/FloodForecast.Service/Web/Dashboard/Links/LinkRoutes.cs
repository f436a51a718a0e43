using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Auditing;
using FloodForecast.Service.Web.Access;
using FloodForecast.Service.Web.Dashboard.Layout;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web.Dashboard.Links;

/// <summary>
/// Answers the link in a notice, which is its own login. Opening it changes nothing, since mail scanners open links.
/// </summary>
internal sealed class LinkRoutes(
    SiteSettings settings,
    Store store,
    Announcer announcer,
    AuditTrail audit,
    TimeProvider clock
)
{
    private const string Route = $"/{AcknowledgementLinks.Folder}/{{code}}";
    private const string ByLink = "link";

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(Route, Show);
        routes.MapPost(Route, Acknowledge);
    }

    private static string CauseOf(LinkState state) =>
        state switch
        {
            LinkState.Acknowledged => "it was acknowledged already",
            LinkState.Overtaken => "it has got worse since the link was sent",
            LinkState.Ended => "it has ended",
            _ => "the link has expired",
        };

    private IResult Show(string code, HttpResponse response)
    {
        LinkPage page = store.Read(database =>
            database.LinkWithCode(code) is { } link
                ? LinkPage.Of(link, database, settings, clock.Now())
                : LinkPage.Unknown(settings.Phrases)
        );

        response.Headers.ContentSecurityPolicy = PlainPageAssets.ContentSecurityPolicy;
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers["X-Robots-Tag"] = "noindex";
        string html = ViewRenderer.Render<LinkPageView>(page);
        return Results.Content(html, "text/html; charset=utf-8", statusCode: page.Status);
    }

    private IResult Acknowledge(string code, HttpRequest request)
    {
        // A stranger's guesses must not take the writer from the pipeline.
        AcknowledgementLink? link = store.Read(database => database.LinkWithCode(code));
        AuditEntry entry = audit.EntryFor(request, link?.Recipient ?? "", ByLink, AuditedAction.Acknowledge);
        if (link is null)
        {
            audit.Refuse(entry, "the link is not valid");
        }
        else
        {
            store.Write(database => AcknowledgeIfWaiting(database, code, entry));
        }

        return Show(code, request.HttpContext.Response);
    }

    /// <summary>The link is read again in the transaction, so that no escalation can come between.</summary>
    private void AcknowledgeIfWaiting(Database database, string code, AuditEntry entry)
    {
        if (database.LinkWithCode(code) is not { } link)
        {
            return;
        }

        Instant now = clock.Now();
        string alert = link.Notice.Alert.Id;
        LinkState state = link.StateAt(now);
        if (state != LinkState.Waiting)
        {
            audit.Refuse(entry, $"{alert}: {CauseOf(state)}");
            return;
        }

        announcer.Acknowledge(database, alert, link.Recipient, now);
        database.Audit(entry with { Detail = alert });
    }
}
