using YamlDotNet.Serialization;

namespace FloodForecast.Formats.Wording;

/// <summary>The files of phrases that are built into the product. The English one defines every key.</summary>
internal static class ShippedLanguages
{
    public const string English = "en";

    public static readonly IReadOnlyList<string> Codes = [English, "de"];

    /// <summary>A language's file as it is written, with its comments.</summary>
    public static string Text(string code)
    {
        string name = $"{typeof(ShippedLanguages).Namespace}.phrases-{code}.yaml";
        using var reader = new StreamReader(typeof(ShippedLanguages).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public static IReadOnlyDictionary<string, Template> Templates(string code)
    {
        IDeserializer yaml = new DeserializerBuilder().WithDuplicateKeyChecking().Build();
        var phrases = yaml.Deserialize<Dictionary<string, string>>(Text(code));
        return phrases.ToDictionary(phrase => phrase.Key, phrase => new Template(phrase.Value));
    }
}
