using System.Buffers.Text;
using System.Text;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Web.Access;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web;

/// <summary>
/// Checks a logger's name and password. They open no other route, and the operators' token opens none here.
/// </summary>
internal sealed class LoggerGate(SiteSettings settings, AuditTrail audit, TimeProvider clock, ILogger<LoggerGate> log)
    : IDisposable
{
    private const string HowToLogIn =
        "Give a logger's name and password, by Basic authentication or as 'Authorization: Bearer NAME:PASSWORD'.";

    private readonly PasswordCheck _passwords = new();
    private readonly LogThrottle _throttle = new(log, clock);

    /// <summary>Takes a post if it comes from a logger, and refuses it otherwise.</summary>
    public async Task<IResult> GuardAsync(HttpRequest request, Func<PostingLogger, Task<IResult>> take)
    {
        if (settings.Http.Loggers.Count == 0)
        {
            const string Closed = "Nothing can be posted until the configuration has 'loggers' under 'http'.";
            return ApiError.Of(StatusCodes.Status403Forbidden, Closed);
        }

        if (LoginIn(request.Headers.Authorization.ToString()).Split(':', 2) is not [string name, string password])
        {
            return Challenge(request, "it gave no name and password");
        }

        // An unknown name is not logged, since it may be a password in the wrong field.
        if (!settings.Http.Loggers.TryGetValue(name, out PostingLogger? logger))
        {
            return Challenge(request, "it is no known logger");
        }

        if (LoginCheck.IsToken(password, settings.Http))
        {
            return Challenge(request, $"logger {name} gave the operators' token, and needs a password of its own");
        }

        return await _passwords.IsRightAsync(logger.Password, password, request.HttpContext.RequestAborted) switch
        {
            true => await take(logger),
            false => Challenge(request, $"the password of logger {name} is wrong"),
            null => ApiError.TryAgain(request, "Too many passwords are waiting to be checked."),
        };
    }

    public void Report(HttpRequest request, string cause) =>
        _throttle.Warn(
            "refusals",
            $"a post from {request.HttpContext.Connection.RemoteIpAddress} is refused: {cause}."
        );

    public void Dispose() => _passwords.Dispose();

    /// <returns><c>NAME:PASSWORD</c>, or nothing if the header is of another kind.</returns>
    private static string LoginIn(string authorization)
    {
        if (authorization.Split(' ', 2, StringSplitOptions.TrimEntries) is not [string scheme, string login])
        {
            return "";
        }

        return scheme.ToUpperInvariant() switch
        {
            "BEARER" => login,
            "BASIC" when Base64.IsValid(login) => Encoding.UTF8.GetString(Convert.FromBase64String(login)),
            _ => "",
        };
    }

    private IResult Challenge(HttpRequest request, string cause)
    {
        Report(request, cause);
        if (request.Headers.Authorization.Count > 0)
        {
            audit.Refuse(audit.EntryFor(request, who: "", how: "logger", AuditTrail.LogIn), cause);
        }

        // Some loggers send their password only when they are asked for it.
        request.HttpContext.Response.Headers.WWWAuthenticate = "Basic realm=\"FloodForecast loggers\"";
        return ApiError.Of(StatusCodes.Status401Unauthorized, $"The login is missing or wrong. {HowToLogIn}");
    }
}
