using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Formats.Text;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Formats.Configuration;

/// <summary>The JSON Schema of a configuration, for editors. Its keys are in <c>keys.txt</c>.</summary>
internal static class ConfigurationSchema
{
    public const string FileName = "floodforecast.schema.json";

    /// <summary>The comment by which an editor finds the schema beside a configuration.</summary>
    public const string EditorLine = $"# yaml-language-server: $schema={FileName}";

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Text() => Build().ToJsonString(Readable);

    /// <summary>Puts the schema beside a configuration. A link, as the package makes, is kept current by it.</summary>
    public static void WriteBeside(ConfigurationFile configuration)
    {
        string path = configuration.Resolve(FileName);
        if (new FileInfo(path).LinkTarget is null)
        {
            TextFile.Replace(path, Text());
        }
    }

    public static JsonObject Build()
    {
        var shapes = new Shapes("#/definitions/", Basics()) { IsConfiguration = true };
        string[] keys = [Shapes.Embedded(typeof(ConfigurationSchema), "keys.txt"), .. Constituents(), .. Providers()];
        JsonObject definitions = shapes.Definitions(string.Join('\n', keys));
        definitions["level"] = shapes.SchemaOf("amount or level-keys");
        JsonObject schema = definitions["site"]!.AsObject();
        definitions.Remove("site");
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "FloodForecast configuration");
        schema["definitions"] = definitions;
        return schema;
    }

    private static Dictionary<string, JsonObject> Basics() =>
        new()
        {
            ["text"] = Shapes.OfTypes("string", "number", "boolean"),
            ["amount"] = Shapes.OfTypes("string", "number"),
            ["number"] = Shapes.OfTypes("number"),
            ["whole"] = Shapes.OfTypes("integer"),
            ["switch"] = new() { ["enum"] = new JsonArray(true, false, "yes", "no", "on", "off") },
            ["routing-method"] = Shapes.OneOfWords(RoutingMethod.All.Select(one => one.Name).Union(["auto"])),
            ["error-model"] = Shapes.OneOfWords(ErrorModelKind.All.Select(one => one.Name)),
            ["discharge-method"] = Shapes.OneOfWords(DischargeMethod.All.Select(one => one.Name)),
        };

    /// <summary>These lines go on from the last object in the file, which is the tide.</summary>
    private static IEnumerable<string> Constituents() =>
        StandardConstituents
            .All.Select(known => known.Name)
            .Union(Tide.Speeds.Select(known => known.Name))
            .Select(name => $"  {name}: list of amount  # The constituent {name}, as [amplitude, phase].");

    private static IEnumerable<string> Providers() =>
        [
            "sources",
            .. KnownProviders.All.Select(one => $"  {one.Key}: source-{one.Key}  # Settings for {one.Name}."),
            .. KnownProviders.All.SelectMany(KeysOf),
        ];

    private static IEnumerable<string> KeysOf(Provider provider) =>
        [
            $"source-{provider.Key}",
            "  url: text  # The root of its requests, for a mirror, a proxy or a new version.",
            "  key: text  # Its key, if it takes one. Keep it in a ${VARIABLE}.",
            "  contact: text  # A mail or web address by which the service can reach you.",
            "  requests_per_hour: whole  # The most that it is asked.",
            "  credit: text  # The line that credits it on the dashboard.",
            .. provider.OtherUrls.Keys.Select(key => $"  {key}: text  # A further address of {provider.Name}."),
            .. provider.OptionKeys.Select(key => $"  {key}: text  # An option of {provider.Name}: see providers.md."),
        ];
}
