using System.Text.Encodings.Web;
using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Configuration.Yaml;

/// <summary>Changes one value in a YAML text, and leaves its layout and comments as they are.</summary>
internal static class YamlEditor
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Writes a text as a single value, in quotes unless it is plainly an id or a path.</summary>
    public static string Scalar(string text)
    {
        bool isPlain = text != "null" && Ids.IsValid(text.Replace('/', '_'));
        return isPlain ? text : JsonSerializer.Serialize(text, Readable);
    }

    /// <summary>Sets the value at a path of keys, and adds any of those keys that are missing.</summary>
    /// <param name="value">Written as YAML, on one line.</param>
    /// <exception cref="InputException">The map to add to has no entry of its own to write beside.</exception>
    public static string Set(string text, string[] path, string value)
    {
        YamlNode node = YamlNode.Parse(text);
        int keysFound = 0;
        foreach (string key in path)
        {
            YamlNode? child = node.Find(key);
            if (child is null || !IsWrittenWithin(child, node))
            {
                break;
            }

            node = child;
            keysFound++;
        }

        string[] missingKeys = path[keysFound..];
        if (!node.IsMap)
        {
            return Replace(text, node, Nested(missingKeys, value));
        }

        string entry = $"{Scalar(missingKeys[0])}: {Nested(missingKeys[1..], value)}";
        return node.IsFlow ? AddInBraces(text, node, entry) : AddLine(text, node, entry, path[..keysFound]);
    }

    /// <summary>Takes one entry out of a section, with the lines that it stands on.</summary>
    /// <exception cref="InputException">The entry does not have lines of its own.</exception>
    public static string Remove(string text, string section, string key)
    {
        YamlNode map = YamlNode.Parse(text).Find(section)!;
        YamlEntry entry = map.Entries!.First(entry => entry.Key.Text == key);
        if (map.IsFlow || !IsWrittenWithin(entry.Value, entry.Key))
        {
            throw new InputException($"take {key.Quoted()} out of {section.Quoted()} in the configuration yourself.");
        }

        int start = text.LastIndexOf('\n', (int)entry.Key.Start.Index) + 1;
        int lineEnd = text.IndexOf('\n', (int)entry.Value.End.Index - 1);
        return text[..start] + (lineEnd < 0 ? "" : text[(lineEnd + 1)..]);
    }

    /// <summary>False for a value that comes from an anchor higher up, which other entries share.</summary>
    private static bool IsWrittenWithin(YamlNode child, YamlNode parent) => child.Start.Index >= parent.Start.Index;

    /// <summary>Puts a value in a map for each key: <c>{ first: { second: value } }</c>.</summary>
    private static string Nested(string[] keys, string value) =>
        keys.Length == 0 ? value : $"{{ {Scalar(keys[0])}: {Nested(keys[1..], value)} }}";

    private static string Replace(string text, YamlNode old, string value)
    {
        int start = (int)old.Start.Index;
        int end = (int)old.End.Index;
        if (old.IsList && text[start] != '[')
        {
            // A list of dashes may stand as far left as its key, where no other value can.
            return text[..start] + "  " + value + text[end..];
        }

        string spaceAfterColon = start == end ? " " : "";
        return text[..start] + spaceAfterColon + value + text[end..];
    }

    private static string AddInBraces(string text, YamlNode map, string entry)
    {
        int brace = text.IndexOf('{', (int)map.Start.Index);
        return text.Insert(brace + 1, $" {entry},");
    }

    /// <summary>The entry takes the place of the map's first, which moves down a line at the same indent.</summary>
    private static string AddLine(string text, YamlNode map, string entry, string[] pathOfMap)
    {
        YamlNode? firstKey = map.Entries!.FirstOrDefault(other => IsWrittenWithin(other.Key, map))?.Key;
        if (firstKey is null)
        {
            throw new InputException(
                $"add '{entry}' under {pathOfMap[^1].Quoted()} in the configuration yourself, "
                    + "since all of that entry comes from an anchor."
            );
        }

        string newLine = text.Contains('\r', StringComparison.Ordinal) ? "\r\n" : "\n";
        string indent = new(' ', (int)firstKey.Start.Column - 1);
        return text.Insert((int)firstKey.Start.Index, entry + newLine + indent);
    }
}
