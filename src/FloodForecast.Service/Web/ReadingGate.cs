using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Web.Access;
using FloodForecast.Service.Web.Dashboard.Public;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web;

/// <summary>Decides whether a request may see anything at all. <see cref="OperatorGate"/> guards the changes.</summary>
internal sealed class ReadingGate(SiteSettings settings, LoginCheck logins)
{
    /// <summary>These hold people's addresses, and need a login even where anyone may read the rest.</summary>
    private static readonly PathString[] PrivatePaths = ["/audit", "/api/v1/audit", "/reports"];

    private readonly PathString[] _openPaths = [.. OpenPaths(settings)];

    public async Task AdmitAsync(HttpContext context, RequestDelegate routes)
    {
        HttpRequest request = context.Request;
        if (IsUnder(_openPaths, request) || MessageRoutes.Serves(request))
        {
            await routes(context);
            return;
        }

        bool needsLogin = settings.Http.ReadingNeedsToken || IsUnder(PrivatePaths, request);
        LoginAttempt attempt = needsLogin ? await logins.AttemptAsync(request) : new(logins.NamedByProxy(request));
        if (needsLogin && attempt.Login is null)
        {
            await OperatorGate.Refusal(request, attempt, settings.Http).ExecuteAsync(context);
            return;
        }

        context.Features.Set(attempt.Login);
        await routes(context);
    }

    /// <summary>What needs no login, with all that is under it, even when anonymous access is closed.</summary>
    private static IEnumerable<PathString> OpenPaths(SiteSettings settings)
    {
        yield return MonitoringRoutes.HealthPath;
        yield return $"/{AcknowledgementLinks.Folder}";
        if (settings.Cap.IsPublic)
        {
            yield return "/cap";
        }

        if (settings.Http.HasPublicPage)
        {
            yield return PublicRoutes.Root;
        }
    }

    private static bool IsUnder(PathString[] paths, HttpRequest request) =>
        paths.Any(path => request.Path.StartsWithSegments(path, StringComparison.OrdinalIgnoreCase));
}
