using System.Text;
using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources;

/// <summary>A service's whole answer to one request.</summary>
/// <param name="Address">Where it came from, after any redirect.</param>
internal sealed record SourceReply(Uri Address, int Status, byte[] Body)
{
    private const int Deprecated = 203;
    private const int NotModified = 304;

    private JsonElement? _json;

    /// <summary>The headers of those names, exactly as they were written.</summary>
    public string? LastModified { get; init; }

    /// <inheritdoc cref="LastModified"/>
    public string? ETag { get; init; }

    /// <summary>How long the service asks not to be asked again, by its <c>Expires</c> header.</summary>
    public Duration? FreshFor { get; init; }

    /// <summary>Whether it says only that nothing has changed since <see cref="SourceRequest.Earlier"/>.</summary>
    public bool IsUnchanged => Status == NotModified;

    /// <summary>Whether it has the status by which MET Norway says that an address will soon be closed.</summary>
    public bool IsDeprecated => Status == Deprecated;

    /// <exception cref="JsonException">It is not JSON.</exception>
    public JsonElement Json => _json ??= JsonElement.Parse(LenientJson.Mend(WithoutByteOrderMark).Span);

    private ReadOnlyMemory<byte> WithoutByteOrderMark =>
        Body.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Body.AsMemory(Encoding.UTF8.Preamble.Length) : Body;

    /// <summary>The text at the first of these routes that has any, as in <c>error.message</c>.</summary>
    /// <returns>Null if there is none, or it is not JSON.</returns>
    public string? JsonText(params string[] routes)
    {
        try
        {
            return routes
                .Select(route => JsonRoute.Parse(route).Find(Json))
                .FirstOrDefault(found => found?.ValueKind is JsonValueKind.String or JsonValueKind.Number)
                ?.ToString();
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Its address may hold a key.</summary>
    public override string ToString() => $"HTTP {Status}";
}
