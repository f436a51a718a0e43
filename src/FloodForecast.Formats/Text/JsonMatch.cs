using System.Text.Json;

namespace FloodForecast.Formats.Text;

/// <summary>A value that a <see cref="JsonRoute"/> leads to.</summary>
/// <param name="Parent">The object or list that holds it. Undefined for the root.</param>
/// <param name="Keys">The names of the members that the route's wildcards stood for, the outermost first.</param>
internal sealed record JsonMatch(JsonElement Value, JsonElement Parent, string[] Keys)
{
    /// <summary>The members of an object, each with its name as one more key, or the items of a list.</summary>
    public IEnumerable<JsonMatch> Children()
    {
        JsonElement parent = JsonRoute.Opened(Value);
        return parent.ValueKind switch
        {
            JsonValueKind.Array => parent.EnumerateArray().Select(item => new JsonMatch(item, parent, Keys)),
            JsonValueKind.Object => parent.EnumerateObject().Select(MatchOf),
            _ => [],
        };

        JsonMatch MatchOf(JsonProperty member) => new(member.Value, parent, [.. Keys, member.Name]);
    }
}
