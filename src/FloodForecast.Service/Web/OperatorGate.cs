using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web;

/// <summary>
/// Checks the operator's token. The token travels in a header and never in a cookie, and no other origin is allowed
/// to send one, so another site cannot make a browser act with it.
/// </summary>
internal sealed class OperatorGate(SiteSettings settings)
{
    private const string Basic = "Basic ";
    private const string Bearer = "Bearer ";

    /// <summary>
    /// Whether a request may see anything at all. Here the token may also be a browser's password, with any name. That
    /// never allows a change, since a browser sends its password unasked.
    /// </summary>
    public static bool MayRead(HttpSettings http, HttpRequest request)
    {
        if (!http.ReadingNeedsToken || request.Path == MonitoringRoutes.HealthPath)
        {
            return true;
        }

        string authorization = PasswordAsBearer(request.Headers.Authorization.ToString());
        return HoldsToken(authorization, http);
    }

    /// <summary>Compares hashes in fixed time, so that the time taken tells nothing of the token.</summary>
    public static bool IsToken(string text, HttpSettings http)
    {
        if (http.Token is null)
        {
            return false;
        }

        byte[] given = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        byte[] expected = SHA256.HashData(Encoding.UTF8.GetBytes(http.Token.Reveal()));
        return CryptographicOperations.FixedTimeEquals(given, expected);
    }

    /// <summary>Refuses a request for want of the token, and says how to give it.</summary>
    public static IResult Challenge(HttpRequest request)
    {
        // Basic makes a browser prompt for a password. After a post, that would hide the dashboard's own message.
        bool isPost = HttpMethods.IsPost(request.Method);
        request.HttpContext.Response.Headers.WWWAuthenticate = isPost ? "Bearer" : "Basic realm=\"FloodForecast\"";
        return ApiError.WrongToken();
    }

    /// <inheritdoc cref="GuardAsync(HttpRequest, Func{OperatorRequest, Task{IResult}})"/>
    public Task<IResult> GuardAsync(HttpRequest request, Func<OperatorRequest, IResult> change) =>
        GuardAsync(request, body => Task.FromResult(change(body)));

    /// <summary>Makes a change if the request bears the token, and refuses it otherwise.</summary>
    /// <param name="change">May throw a <see cref="FormatException"/>, which is answered with status 400.</param>
    public Task<IResult> GuardAsync(HttpRequest request, Func<OperatorRequest, Task<IResult>> change) =>
        GuardRawAsync(request, async () => await change(await OperatorRequest.ReadAsync(request)));

    /// <summary>The same for a change that reads the request's body itself.</summary>
    public async Task<IResult> GuardRawAsync(HttpRequest request, Func<Task<IResult>> change)
    {
        if (settings.Http.Token is null)
        {
            return ApiError.Of(
                StatusCodes.Status403Forbidden,
                "Nothing can be changed until the configuration sets 'token' under 'http'."
            );
        }

        if (!HoldsToken(request.Headers.Authorization.ToString(), settings.Http))
        {
            return Challenge(request);
        }

        try
        {
            return await change();
        }
        catch (FormatException failure)
        {
            return ApiError.BadRequest(failure);
        }
    }

    /// <summary>Makes a change at a gauge, if the request bears the token and the gauge exists.</summary>
    public Task<IResult> GuardGaugeAsync(
        string gaugeId,
        HttpRequest request,
        Func<Gauge, OperatorRequest, Task<IResult>> change
    )
    {
        Gauge? gauge = settings.GaugeById(gaugeId);
        if (gauge is null)
        {
            return GuardAsync(request, _ => ApiError.NotFound($"There is no gauge {gaugeId.Quoted()}."));
        }

        return GuardAsync(request, body => change(gauge, body));
    }

    /// <summary>Rewrites a Basic header as a Bearer one with its password. Any other is left as it is.</summary>
    private static string PasswordAsBearer(string authorization)
    {
        if (!authorization.StartsWith(Basic, StringComparison.OrdinalIgnoreCase))
        {
            return authorization;
        }

        string encoded = authorization[Basic.Length..];
        if (!Base64.IsValid(encoded))
        {
            return authorization;
        }

        string nameAndPassword = Encoding.UTF8.GetString(Convert.FromBase64String(encoded));
        string password = nameAndPassword.Split(':', 2)[^1];
        return Bearer + password;
    }

    private static bool HoldsToken(string authorization, HttpSettings http) =>
        authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
        && IsToken(authorization[Bearer.Length..].TrimStart(' '), http);
}
