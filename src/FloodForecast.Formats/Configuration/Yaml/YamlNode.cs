using YamlDotNet.Core;

namespace FloodForecast.Formats.Configuration.Yaml;

/// <summary>
/// A single value, a list or a map, with its place in the text. Exactly one of <see cref="Text"/>, <see cref="Items"/>
/// and <see cref="Entries"/> is set.
/// </summary>
/// <param name="End">Just after its last value, or its closing bracket.</param>
internal sealed record YamlNode(Mark Start, Mark End)
{
    /// <summary>A value that was left out, and is nowhere in the text.</summary>
    public static readonly YamlNode Nothing = new(Mark.Empty, Mark.Empty) { Text = "" };

    /// <summary>A single value. It is empty where the value was left out.</summary>
    public string? Text { get; init; }

    public IReadOnlyList<YamlNode>? Items { get; init; }

    /// <summary>A map's entries in the order written, repeated keys included.</summary>
    public IReadOnlyList<YamlEntry>? Entries { get; init; }

    /// <summary>True for a map that is written in braces.</summary>
    public bool IsFlow { get; init; }

    /// <summary>How many values it holds with its aliases written out, counting itself.</summary>
    public long Size { get; init; } = 1;

    /// <summary>Where it starts, counted from 1.</summary>
    public int Line => (int)Start.Line;

    public bool IsLeftOut => Text == "";

    public bool IsList => Items is not null;

    public bool IsMap => Entries is not null;

    /// <exception cref="YamlException">The text is not one YAML document.</exception>
    public static YamlNode Parse(string text) => new YamlTreeBuilder(text).Build();

    /// <summary>The first value under a key. Null if there is none, or this is not a map.</summary>
    public YamlNode? Find(string key) => Entries?.FirstOrDefault(entry => entry.Key.Text == key)?.Value;

    /// <summary>
    /// The same text for every way of laying out the same values. Reaches' fingerprints are made from it, so a change
    /// to its form would discard every user's stored state.
    /// </summary>
    public override string ToString()
    {
        if (Text is not null)
        {
            return Text;
        }

        if (Items is not null)
        {
            return "[" + string.Join(',', Items) + "]";
        }

        IEnumerable<string> entries = Entries!.Select(entry => $"{entry.Key}:{entry.Value}");
        return "{" + string.Join(',', entries.Order(StringComparer.Ordinal)) + "}";
    }
}
