using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Telemetry;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web;

/// <summary>
/// Guards whatever changes state. The token travels in a header and never in a cookie, and no other origin is allowed
/// to send one, so another site cannot make a browser act with it.
/// </summary>
internal sealed class OperatorGate(Settings settings)
{
    private const int LongestText = 200;

    /// <param name="change">Given the members of the request's JSON by name. May throw a <see cref="FormatException"/>.</param>
    public async Task<IResult> GuardAsync(HttpRequest request, Func<Func<string, string?>, IResult> change)
    {
        if (settings.OperatorToken is not { } token)
        {
            return ApiRoutes.Error(403, "Nothing can be changed until the configuration sets 'token' under 'http'.");
        }

        if (!CryptographicOperations.FixedTimeEquals(Digest(request.Headers.Authorization.ToString()), Digest($"Bearer {token.Reveal()}")))
        {
            return ApiRoutes.Error(401, "The operator's token is missing or wrong.");
        }

        try
        {
            using var reader = new StreamReader(request.Body);
            string text = await reader.ReadToEndAsync(request.HttpContext.RequestAborted);
            JsonElement body = text.Length == 0 ? default : JsonPayload.Items(text).FirstOrDefault();
            return change(name => JsonPayload.Member(body, name)?.OneLine() is { } value
                ? value.Length <= LongestText ? value : throw new FormatException($"\"{name}\" is longer than {LongestText} characters")
                : null);
        }
        catch (FormatException failure)
        {
            return ApiRoutes.Error(400, $"{failure.Message}.");
        }
    }

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
