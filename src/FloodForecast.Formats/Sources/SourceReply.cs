using System.Text;
using System.Text.Json;

namespace FloodForecast.Formats.Sources;

/// <summary>A service's whole answer to one request.</summary>
/// <param name="Address">Where it came from, after any redirect.</param>
internal sealed record SourceReply(Uri Address, int Status, byte[] Body)
{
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

    /// <exception cref="JsonException">It is not JSON.</exception>
    public JsonElement Json => _json ??= JsonElement.Parse(WithoutByteOrderMark);

    private ReadOnlySpan<byte> WithoutByteOrderMark =>
        Body.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Body.AsSpan(Encoding.UTF8.Preamble.Length) : Body;

    /// <summary>The text of the first of these fields that it has. Null if it has none, or is not JSON.</summary>
    public string? JsonText(params string[] fields)
    {
        try
        {
            return fields.Select(field => Json.TextOrNull(field)).FirstOrDefault(text => text is not null);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Its address may hold a key.</summary>
    public override string ToString() => $"HTTP {Status}";
}
