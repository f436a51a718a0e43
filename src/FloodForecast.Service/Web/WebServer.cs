using System.Threading.RateLimiting;
using FloodForecast.Service.Web.Dashboard.Public;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using BadHttpRequestException = Microsoft.AspNetCore.Http.BadHttpRequestException;

namespace FloodForecast.Service.Web;

/// <summary>The HTTP listener, with the limits and the checks that every request meets. It outlives a reload.</summary>
internal static class WebServer
{
    /// <summary>From each client address.</summary>
    private const int MostRequestsEachSecond = 500;

    private const int MostConnections = 2000;
    private const int LongestBodyBytes = 16 * 1024;

    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(5);

    /// <param name="routes">Answers a request by the routes of the configuration in force.</param>
    public static WebApplication Build(InForce inForce, ILoggerProvider log, RequestDelegate routes)
    {
        // The empty builder reads no settings file and no variable, so the configuration is the only one.
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(options);
        builder.Logging.AddProvider(log).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = ShutdownTimeout);
        builder.Services.AddRateLimiter(LimitRequests);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, inForce));

        WebApplication web = builder.Build();
        web.UseRateLimiter();
        web.Run(context => AnswerAsync(context, routes));
        return web;
    }

    private static void LimitRequests(RateLimiterOptions limiter)
    {
        limiter.OnRejected = (rejected, _) => new ValueTask(AskToWaitAsync(rejected.HttpContext));
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(LimitOfClient);
    }

    private static Task AskToWaitAsync(HttpContext context)
    {
        context.Response.Headers.RetryAfter = "1";
        string text = $"An address may make {MostRequestsEachSecond} requests a second.";
        return ApiError.Of(StatusCodes.Status429TooManyRequests, text).ExecuteAsync(context);
    }

    /// <summary>The public page is counted apart, since a crowd behind a proxy has the operators' address.</summary>
    private static RateLimitPartition<string> LimitOfClient(HttpContext context) =>
        RateLimitPartition.GetFixedWindowLimiter(
            $"{context.Connection.RemoteIpAddress} {PublicRoutes.Covers(context.Request)}",
            _ => new FixedWindowRateLimiterOptions
            {
                PermitLimit = MostRequestsEachSecond,
                Window = TimeSpan.FromSeconds(1),
            }
        );

    private static void Listen(KestrelServerOptions kestrel, InForce inForce)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = LongestBodyBytes;
        kestrel.Limits.MaxConcurrentConnections = MostConnections;
        kestrel.Listen(inForce.Settings.Http.Listen, listener => UseTlsIfConfigured(listener, inForce));
    }

    /// <summary>Each connection takes the certificate then in force, so a reload can renew it.</summary>
    private static void UseTlsIfConfigured(ListenOptions listener, InForce inForce)
    {
        var tlsAtStart = inForce.Settings.Http.Tls;
        if (tlsAtStart is null)
        {
            return;
        }

        var handshake = new TlsHandshakeCallbackOptions
        {
            OnConnection = _ => ValueTask.FromResult((inForce.Settings.Http.Tls ?? tlsAtStart).ForServer()),
        };
        listener.UseHttps(handshake);
    }

    private static async Task AnswerAsync(HttpContext context, RequestDelegate routes)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        try
        {
            await routes(context);
            await ExplainBareRefusalAsync(context);
        }
        catch (BadHttpRequestException failure) when (!context.Response.HasStarted)
        {
            await ApiError.Of(failure.StatusCode, failure.Message).ExecuteAsync(context);
        }
        catch (SqliteException failure) when (!context.Response.HasStarted)
        {
            await ApiError.Of(StatusCodes.Status503ServiceUnavailable, failure.Message).ExecuteAsync(context);
        }
    }

    /// <summary>Routing refuses a request with a status alone.</summary>
    private static Task ExplainBareRefusalAsync(HttpContext context)
    {
        HttpResponse response = context.Response;
        string? text = response.StatusCode switch
        {
            StatusCodes.Status404NotFound => "There is no such route.",
            StatusCodes.Status405MethodNotAllowed => $"This route takes only {response.Headers.Allow}.",
            _ => null,
        };
        bool isBare = !response.HasStarted && response.ContentType is null;
        return isBare && text is not null
            ? ApiError.Of(response.StatusCode, text).ExecuteAsync(context)
            : Task.CompletedTask;
    }
}
