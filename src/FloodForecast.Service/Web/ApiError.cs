using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web;

/// <summary>The API's refusals. Each is JSON with one member, <c>error</c>, which holds a sentence.</summary>
internal static class ApiError
{
    private const string SecondsUntilRetry = "10";

    public static IResult Of(int status, string message) => Results.Json(new { error = message }, statusCode: status);

    public static IResult BadRequest(string message) => Of(StatusCodes.Status400BadRequest, message);

    public static IResult BadRequest(FormatException failure) => BadRequest($"{failure.Message}.");

    /// <summary>Asks a program to send its request again soon.</summary>
    public static IResult TryAgain(HttpRequest request, string message)
    {
        request.HttpContext.Response.Headers.RetryAfter = SecondsUntilRetry;
        return Of(StatusCodes.Status503ServiceUnavailable, $"{message} Send it again.");
    }

    public static IResult NotFound(string message) => Of(StatusCodes.Status404NotFound, message);
}
