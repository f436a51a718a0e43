using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>An HTTP POST that is ready to be sent. Its address and headers may hold secrets, so never log it.</summary>
internal sealed class Post(Uri url, byte[] body, string contentType)
{
    public Uri Url => url;

    public byte[] Body => body;

    public string ContentType => contentType;

    public AuthenticationHeaderValue? Authorization { get; set; }

    /// <summary>Any other headers of the request, by name.</summary>
    public Dictionary<string, string> Headers { get; } = [];

    /// <summary>Whether it only asks, and so is sent as a GET with no body.</summary>
    public bool IsQuery { get; private init; }

    public static Post Query(Uri url) => new(url, body: [], contentType: "") { IsQuery = true };

    public static Post OfForm(Uri url, Dictionary<string, string> fields)
    {
        IEnumerable<string> pairs = fields.Select(field => $"{field.Key}={Uri.EscapeDataString(field.Value)}");
        return new Post(url, Encoding.ASCII.GetBytes(string.Join('&', pairs)), "application/x-www-form-urlencoded");
    }

    public static Post OfJson(Uri url, JsonNode json) =>
        new(url, JsonSerializer.SerializeToUtf8Bytes(json), "application/json");
}
