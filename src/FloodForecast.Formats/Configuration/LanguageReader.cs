using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Text;
using FloodForecast.Formats.Wording;
using YamlDotNet.Core;

namespace FloodForecast.Formats.Configuration;

/// <summary>
/// Reads <c>language</c>: a shipped code, or an agency's file of phrases. Whatever is wrong is only a flaw, so that
/// <c>check</c> refuses it while the daemon goes on warning people, with English in its place.
/// </summary>
internal sealed class LanguageReader(ConfigurationFolder folder)
{
    public PhraseBook Read(Setting? setting)
    {
        if (setting is null)
        {
            return PhraseBook.English;
        }

        string written = setting.Node.Text ?? "";
        string? code = ShippedLanguages.Codes.FirstOrDefault(code =>
            code.Equals(written, StringComparison.OrdinalIgnoreCase)
        );
        if (code is not null)
        {
            return new PhraseBook(ShippedLanguages.Templates(code));
        }

        if (!File.Exists(folder.Resolve(written)))
        {
            string shipped = Suggestion.List(ShippedLanguages.Codes);
            setting.Flaw($"{written.Quoted()} is neither one of {shipped} nor a file of phrases. English stands in");
            return PhraseBook.English;
        }

        return ReadFile(setting, written);
    }

    private static PhraseBook ReadPhrases(IReadOnlyList<YamlEntry> entries, Action<int, string> flaw)
    {
        Dictionary<string, Template> usable = [];
        Dictionary<string, int> firstLines = [];
        foreach ((YamlNode name, YamlNode words) in entries)
        {
            string key = name.ToString();
            string? objection = firstLines.TryAdd(key, name.Line)
                ? Objection(key, words)
                : $"{key.Quoted()} is given twice, first on line {firstLines[key]}";
            if (objection is null)
            {
                usable[key] = new Template(words.Text!.Trim());
            }
            else
            {
                flaw(name.Line, objection);
            }
        }

        return new PhraseBook(usable);
    }

    private static string? Objection(string key, YamlNode words)
    {
        if (!PhraseBook.EnglishTemplates.ContainsKey(key))
        {
            return $"unknown key {key.Quoted()}.{Suggestion.For(key, PhraseBook.EnglishTemplates.Keys)}";
        }

        string? objection = words.Text is null
            ? "put its words in quotes"
            : PhraseRules.Objection(key, new Template(words.Text.Trim()));
        return objection is null ? null : $"{key}: {objection}";
    }

    private PhraseBook ReadFile(Setting setting, string path)
    {
        void Flaw(int line, string text) => setting.Flaw($"{path}:{line}: {text}");

        try
        {
            YamlNode file = folder.Read(path, YamlNode.Parse);
            if (file.Entries is null)
            {
                Flaw(1, "expected lines such as 'language: \"es\"'. English stands in");
                return PhraseBook.English;
            }

            PhraseBook book = ReadPhrases(file.Entries, Flaw);
            if (book.Untranslated is { Count: > 0 } keys)
            {
                setting.Warn($"English stands in for {keys.Count} of the phrases in {path}: {Suggestion.List(keys)}");
            }

            return book;
        }
        catch (YamlException failure)
        {
            string cause = failure.Message.OneLine().TrimEnd('.');
            Flaw((int)failure.Start.Line, $"this is not valid YAML: {cause}. English stands in");
        }
        catch (FormatException failure)
        {
            setting.Flaw($"{failure.Message.TrimEnd('.')}. English stands in");
        }

        return PhraseBook.English;
    }
}
