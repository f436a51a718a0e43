using System.Text.Json;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>A service's answer in JSON. It may repeat a secret, so quote from it with care.</summary>
internal sealed class Answer(int status, string body)
{
    private readonly JsonElement _json = Parse(body);

    public int Status => status;

    public bool IsSuccess => status is >= 200 and < 300;

    /// <summary>The text, number or truth under a path of keys, as it is written. Null if there is none.</summary>
    public string? At(params string[] path)
    {
        JsonElement found = _json;
        foreach (string key in path)
        {
            if (found.ValueKind != JsonValueKind.Object || !found.TryGetProperty(key, out found))
            {
                return null;
            }
        }

        return found.ValueKind switch
        {
            JsonValueKind.String => found.GetString(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => found.GetRawText(),
            _ => null,
        };
    }

    private static JsonElement Parse(string body)
    {
        try
        {
            return JsonElement.Parse(body);
        }
        catch (JsonException)
        {
            return default;
        }
    }
}
