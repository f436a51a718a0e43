using System.Globalization;
using System.Text.Json.Nodes;
using FloodForecast.EndToEnd.Tests.Rigging;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Notices.Channels;
using Json.Schema;

namespace FloodForecast.EndToEnd.Tests.Deployment;

/// <summary>A failure here is usually mended by one line in <c>Formats/Configuration/keys.txt</c>.</summary>
public class ConfigurationSchemaTests
{
    private static readonly JsonObject Root = ConfigurationSchema.Build();
    private static readonly JsonSchema Schema = JsonSchema.FromText(ConfigurationSchema.Text());

    [Fact]
    public void It_is_a_JSON_Schema()
    {
        Assert.Equal("", MetaSchemas.Draft7.Misfits(Root));
    }

    [Fact]
    public void The_manuals_and_the_releases_configurations_fit()
    {
        string[] examples = [.. Examples()];

        Assert.True(examples.Length > 20);
        foreach (string example in examples)
        {
            string misfits = Schema.Misfits(AsJson(YamlNode.Parse(example)));
            Assert.True(misfits == "", $"{misfits}\n{example}");
        }
    }

    [Theory]
    [InlineData("gauges: { town: { levles: { warning: 4 } } }", "/gauges/town/levles")]
    [InlineData("gauges: { town: { latitude: north } }", "/gauges/town/latitude")]
    [InlineData("reaches: { a: { method: magic } }", "/reaches/a/method")]
    [InlineData("notify: [{ ntfy: x, system: perhaps }]", "/notify/0/system")]
    public void A_mistake_does_not_fit(string configuration, string place)
    {
        Assert.Contains(place, Schema.Misfits(AsJson(YamlNode.Parse(configuration))));
    }

    [Fact]
    public void Every_key_that_a_reader_asks_for_is_described()
    {
        IEnumerable<string> eachSection = EmptySections(Root).Select(section => section.ToJsonString());
        IEnumerable<string> eachChannel = ChannelKinds.All.Select(kind => $"notify: [{{ {kind.Key}: x }}]");
        string[] configurations = [.. eachSection, .. eachChannel, .. Examples()];

        string[] undescribed = [.. configurations.SelectMany(text => Undescribed(text, Root)).Distinct()];

        Assert.True(undescribed.Length == 0, string.Join('\n', undescribed));
    }

    [Fact]
    public void A_key_that_is_not_described_is_noticed()
    {
        JsonObject lacking = ConfigurationSchema.Build();
        lacking["definitions"]!["limits"]!["properties"]!.AsObject().Remove("jump");

        Assert.Equal(["gauges.a.limits.jump"], Undescribed("gauges: { a: { limits: {} } }", lacking));
    }

    /// <summary>The example files, and the manual's blocks that start at the top level of a configuration.</summary>
    private static IEnumerable<string> Examples()
    {
        const string Fence = "yaml\n";
        IEnumerable<string> blocks = Texts("docs", "*.md")
            .SelectMany(page => page.Split("```"))
            .Where(part => part.StartsWith(Fence, StringComparison.Ordinal) && part[Fence.Length] != ' ')
            .Select(part => part[Fence.Length..]);
        string everyKey = "tests/FloodForecast.EndToEnd.Tests/Releases/Inputs/configurations";
        return [.. blocks, .. Texts("config", "*.yaml"), .. Texts(everyKey, "*.yaml")];
    }

    private static IEnumerable<string> Texts(string folder, string pattern) =>
        Directory.GetFiles(Path.Combine(Needs.Repository, folder), pattern).Select(File.ReadAllText);

    /// <summary>Types each value as an editor would.</summary>
    private static JsonNode? AsJson(YamlNode node) =>
        node switch
        {
            { Items: { } items } => new JsonArray([.. items.Select(AsJson)]),
            { Entries: { } entries } => new JsonObject(
                entries.Select(entry => KeyValuePair.Create(entry.Key.Text!, AsJson(entry.Value)))
            ),
            { IsLeftOut: true } => null,
            _ when bool.TryParse(node.Text, out bool truth) => truth,
            _ when double.TryParse(node.Text, NumberStyles.Float, null, out double number) => number,
            _ => node.Text,
        };

    /// <summary>The forms that a value may take, with references followed.</summary>
    private static IEnumerable<JsonObject> FormsOf(JsonNode? schema, JsonObject root) =>
        schema switch
        {
            not JsonObject => [],
            _ when schema["$ref"] is { } name => FormsOf(root["definitions"]![$"{name}".Split('/')[^1]]!, root),
            _ when schema["anyOf"] is JsonArray choices => choices.SelectMany(choice => FormsOf(choice, root)),
            _ => [schema.AsObject()],
        };

    /// <summary>For each map that the schema describes, a value in which that map is present and empty.</summary>
    private static IEnumerable<JsonNode> EmptySections(JsonNode? schema) =>
        FormsOf(schema, Root).SelectMany(EmptySectionsOfForm);

    private static IEnumerable<JsonNode> EmptySectionsOfForm(JsonObject form)
    {
        IEnumerable<JsonNode> Under(string key, JsonNode? schema) =>
            EmptySections(schema).Select(section => new JsonObject { [key] = section });

        if (form["properties"] is JsonObject members)
        {
            return [new JsonObject(), .. members.SelectMany(member => Under(member.Key, member.Value))];
        }

        IEnumerable<JsonNode> inList = EmptySections(form["items"]).Select(section => new JsonArray(section));
        return [.. inList, .. Under("a", form["additionalProperties"])];
    }

    private static IEnumerable<string> Undescribed(string configuration, JsonObject root)
    {
        YamlNode tree = YamlNode.Parse(configuration);
        Dictionary<YamlNode, string[]> askedFor = new(ReferenceEqualityComparer.Instance);
        var findings = new Findings("a.yaml") { OnKeysAskedFor = (map, keys) => askedFor[map] = keys };
        var file = new ConfigurationFile("a.yaml") { NeedsSecrets = false, NeedsModels = false };
        new Setting(tree, Key: "", Label: "", Line: 1, findings).Map(new SiteReader(file).Read);
        return Walk(tree, [root], "");

        IEnumerable<string> Walk(YamlNode node, JsonObject[] forms, string path)
        {
            JsonObject[] Inner(Func<JsonObject, JsonNode?> part) =>
                [.. forms.SelectMany(form => FormsOf(part(form), root))];
            JsonObject[] Member(string key) => Inner(form => form["properties"]?[key] ?? form["additionalProperties"]);

            IEnumerable<string> own = askedFor.GetValueOrDefault(node, []).Where(key => Member(key).Length == 0);
            return
            [
                .. own.Select(key => path + key),
                .. (node.Items ?? []).SelectMany(item => Walk(item, Inner(form => form["items"]), path)),
                .. (node.Entries ?? []).SelectMany(one => Walk(one.Value, Member(one.Key.Text!), $"{path}{one.Key}.")),
            ];
        }
    }
}
