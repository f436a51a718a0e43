using FloodForecast.Formats.Telemetry;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace FloodForecast.Service.Web;

internal static class MessageBody
{
    /// <summary>Reads a body that may be as large as an MQTT message. Ask only once its sender is known.</summary>
    /// <exception cref="BadHttpRequestException">It is larger, or was cut short.</exception>
    public static async Task<byte[]> ReadAsync(HttpRequest request)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = JsonPayload.LargestBytes;
        }

        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.ToArray();
    }
}
