using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>
/// Turns a short description of objects into JSON Schema. A line at the margin names an object, and each indented line
/// under it is a member: <c>name: type  # what it means</c>. A name that ends in <c>!</c> is required.
/// </summary>
/// <remarks>
/// A type is a name, <c>'a word'</c>, <c>A or B</c>, <c>list of A</c>, <c>some A</c> for one or a list of them, or
/// <c>named A</c> for a map whose keys the user chooses.
/// </remarks>
/// <param name="home">Where the document keeps its definitions, such as <c>#/definitions/</c>.</param>
/// <param name="basics">The schema of each type that is not a described object.</param>
internal sealed partial class Shapes(string home, IReadOnlyDictionary<string, JsonObject> basics)
{
    /// <summary>Whether an object may be left empty, as YAML allows, and may have no other members.</summary>
    public bool IsConfiguration { get; init; }

    /// <summary>Reads a description that is embedded beside a type.</summary>
    public static string Embedded(Type neighbour, string name)
    {
        using var reader = new StreamReader(neighbour.Assembly.GetManifestResourceStream(neighbour, name)!);
        return reader.ReadToEnd();
    }

    /// <summary>The lines that are neither blank nor comments.</summary>
    public static IEnumerable<string> LinesOf(string description) =>
        description.Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0 && line[0] != '#');

    public static JsonObject OfTypes(params string[] types) =>
        new() { ["type"] = types is [var only] ? only : ArrayOf(types) };

    public static JsonObject OneOfWords(IEnumerable<string> words) => new() { ["enum"] = ArrayOf(words) };

    /// <summary>The schema of each described object, by its name.</summary>
    /// <exception cref="FormatException">A line is not in the form above.</exception>
    public JsonObject Definitions(string description)
    {
        JsonObject definitions = [];
        JsonObject current = [];
        foreach (string line in LinesOf(description))
        {
            if (line[0] == ' ')
            {
                AddMember(current, line);
                continue;
            }

            current = EmptyObject();
            definitions.Add(line, current);
        }

        return definitions;
    }

    public JsonObject SchemaOf(string type)
    {
        string[] choices = type.Split(" or ");
        if (choices.All(choice => choice.StartsWith('\'')))
        {
            return OneOfWords(choices.Select(choice => choice.Trim('\'')));
        }

        if (choices.Length > 1)
        {
            return new JsonObject { ["anyOf"] = new JsonArray([.. choices.Select(SchemaOf)]) };
        }

        return type.Split(' ') switch
        {
            ["list", "of", .. var item] => new() { ["type"] = "array", ["items"] = SchemaOf(string.Join(' ', item)) },
            ["some", var item] => SchemaOf($"{item} or list of {item}"),
            ["named", .. var entry] => MapOf(SchemaOf(string.Join(' ', entry))),
            _ when basics.TryGetValue(type, out JsonObject? basic) => basic.DeepClone().AsObject(),
            _ => new() { ["$ref"] = home + type },
        };
    }

    private static JsonArray ArrayOf(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    [GeneratedRegex(@"^ +(?<name>[^ :!]+)(?<required>!)?: (?<type>[^#]+?) +# (?<meaning>.+)$")]
    private static partial Regex Member();

    private JsonObject AnyObject() => IsConfiguration ? OfTypes("object", "null") : OfTypes("object");

    private JsonObject MapOf(JsonObject entry)
    {
        JsonObject map = AnyObject();
        map["additionalProperties"] = entry;
        return map;
    }

    private JsonObject EmptyObject()
    {
        JsonObject shape = AnyObject();
        shape["properties"] = new JsonObject();
        if (IsConfiguration)
        {
            shape["additionalProperties"] = false;
        }

        return shape;
    }

    private void AddMember(JsonObject shape, string line)
    {
        Match member = Member().Match(line);
        if (!member.Success)
        {
            throw new FormatException($"expected 'name: type  # meaning', and found {line.Quoted()}");
        }

        string name = member.Groups["name"].Value;
        JsonObject schema = SchemaOf(member.Groups["type"].Value);
        schema["description"] = member.Groups["meaning"].Value;
        shape["properties"]!.AsObject().Add(name, schema);
        if (member.Groups["required"].Success)
        {
            shape["required"] ??= new JsonArray();
            shape["required"]!.AsArray().Add(name);
        }
    }
}
