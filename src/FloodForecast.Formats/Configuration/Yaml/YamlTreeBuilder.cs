using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FloodForecast.Formats.Configuration.Yaml;

/// <summary>
/// Builds a tree of <see cref="YamlNode"/> from the parser's events. The library has a tree of its own, but that stops
/// at the first repeated key, and we report every mistake.
/// </summary>
internal sealed partial class YamlTreeBuilder(string text)
{
    private const int DeepestNesting = 32;

    /// <summary>Aliases of aliases can make a short text stand for a vast tree.</summary>
    private const int MostValues = 5_000_000;

    private const string MergeKey = "<<";

    private readonly Parser _parser = new(new StringReader(PastedSpace().Replace(text, " ")));
    private readonly Dictionary<AnchorName, YamlNode> _anchors = [];

    /// <exception cref="YamlException">The text is not one YAML document.</exception>
    public YamlNode Build()
    {
        try
        {
            return ReadOnlyDocument();
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException)
        {
            // The scanner reports a few malformed texts this way.
            Mark near = _parser.Current?.End ?? Mark.Empty;
            throw new YamlException(near, near, "a bracket or a quote near here is not closed");
        }
    }

    private static YamlException MistakeAt(ParsingEvent place, string message) => new(place.Start, place.End, message);

    private static YamlNode SingleValue(Scalar scalar)
    {
        bool isNull = scalar.Style == ScalarStyle.Plain && scalar.Value is "~" or "null";
        return new YamlNode(scalar.Start, scalar.End) { Text = isNull ? "" : scalar.Value };
    }

    /// <summary>Applies <c>&lt;&lt;: *anchor</c>, under which a map's own keys win.</summary>
    private static List<YamlEntry> Merged(YamlEntry[] written)
    {
        bool IsNotOverridden(YamlEntry inherited) => written.All(own => own.Key.Text != inherited.Key.Text);

        List<YamlEntry> entries = [];
        foreach (YamlEntry entry in written)
        {
            if (entry.Key.Text == MergeKey && entry.Value.Entries is not null)
            {
                entries.AddRange(entry.Value.Entries.Where(IsNotOverridden));
            }
            else
            {
                entries.Add(entry);
            }
        }

        return entries;
    }

    /// <summary>A no-break space where YAML needs a plain one, as in text copied from a web page.</summary>
    [GeneratedRegex(@"(?<=:|^[ \u00A0-]*)\u00A0", RegexOptions.Multiline)]
    private static partial Regex PastedSpace();

    private YamlNode ReadOnlyDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            return YamlNode.Nothing;
        }

        YamlNode root = ReadNode(depth: 0);
        _parser.Consume<DocumentEnd>();
        RefuseSecondDocument();
        return root;
    }

    /// <summary>An empty one is allowed, since that is only a <c>---</c> at the end of the file.</summary>
    private void RefuseSecondDocument()
    {
        if (!_parser.TryConsume<DocumentStart>(out DocumentStart? second))
        {
            return;
        }

        _anchors.Clear();
        if (!ReadNode(depth: 0).IsLeftOut)
        {
            throw MistakeAt(second, "a second document starts here, and a configuration is one");
        }
    }

    private YamlNode ReadNode(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            return Anchored(alias);
        }

        NodeEvent opening = _parser.Consume<NodeEvent>();
        YamlNode node = opening is Scalar scalar ? SingleValue(scalar) : ReadListOrMap(opening, depth);
        if (node.Size > MostValues)
        {
            throw MistakeAt(opening, $"there are more than {MostValues} values");
        }

        if (!opening.Anchor.IsEmpty)
        {
            _anchors[opening.Anchor] = node;
        }

        return node;
    }

    private YamlNode Anchored(AnchorAlias alias)
    {
        if (!_anchors.TryGetValue(alias.Value, out YamlNode? node))
        {
            throw MistakeAt(alias, $"no anchor is named '{alias.Value}'");
        }

        return node;
    }

    private YamlNode ReadListOrMap(NodeEvent opening, int depth)
    {
        List<YamlNode> children = ReadChildren(opening, depth);
        Mark end = Close(opening, children);
        var node = new YamlNode(opening.Start, end) { Size = 1 + children.Sum(child => child.Size) };
        if (opening is not MappingStart map)
        {
            return node with { Items = children };
        }

        YamlEntry[] written = [.. children.Chunk(2).Select(pair => new YamlEntry(pair[0], pair[1]))];
        return node with { Entries = Merged(written), IsFlow = map.Style == MappingStyle.Flow };
    }

    /// <returns>Where the list or the map ends. The comments after one with no brackets are not part of it.</returns>
    private Mark Close(NodeEvent opening, List<YamlNode> children)
    {
        ParsingEvent closing = _parser.Consume<ParsingEvent>();
        bool hasBrackets =
            opening is SequenceStart { Style: SequenceStyle.Flow } or MappingStart { Style: MappingStyle.Flow };
        if (hasBrackets)
        {
            return new Mark(closing.Start.Index + 1, closing.Start.Line, closing.Start.Column + 1);
        }

        return children.Select(child => child.End).Append(opening.End).MaxBy(mark => mark.Index);
    }

    /// <returns>A list's items, or a map's keys and values in turn.</returns>
    private List<YamlNode> ReadChildren(NodeEvent opening, int depth)
    {
        List<YamlNode> children = [];
        while (_parser.Current is not (MappingEnd or SequenceEnd))
        {
            if (depth >= DeepestNesting)
            {
                throw MistakeAt(opening, $"values nest deeper than {DeepestNesting}");
            }

            children.Add(ReadNode(depth + 1));
        }

        return children;
    }
}
