using System.Text.Json;

namespace FloodForecast.Formats.History.Json;

/// <summary>A member that may describe a list near it.</summary>
/// <param name="Key">The plain names that lead to it, with points between them, as in <c>station.name</c>.</param>
internal sealed record Fact(string Key, JsonElement Value)
{
    /// <summary>Its own plain name.</summary>
    public string Name { get; } = Key[(Key.LastIndexOf('.') + 1)..];

    /// <summary>Empty for a list or an object.</summary>
    public string Text { get; } = Value.IsScalar() ? Value.Cell() : "";
}
