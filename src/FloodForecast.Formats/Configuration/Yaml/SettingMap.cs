using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Yaml;

/// <summary>
/// A map with fixed keys. No list of the keys is kept anywhere: a key is allowed because the map's reader asks for it,
/// and messages offer the keys in the order in which they were asked for.
/// </summary>
internal sealed class SettingMap(Setting owner)
{
    private readonly IReadOnlyList<Setting> _entries = owner.Entries(key => $"{owner.Label} {key}".TrimStart());
    private readonly List<string> _askedFor = [];
    private readonly List<MissingKey> _missing = [];

    /// <summary>The setting whose value this map is.</summary>
    public Setting Owner => owner;

    /// <summary>Asks for an optional key. Null if it is not given.</summary>
    public Setting? this[string key]
    {
        get
        {
            _askedFor.Add(key);
            return _entries.FirstOrDefault(entry => entry.Key == key);
        }
    }

    /// <summary>Asks for a key, and tells whether it is given.</summary>
    public bool Has(string key) => this[key] is not null;

    /// <summary>Asks for keys in turn until one is given. Null if none is.</summary>
    public Setting? FirstOf(params string[] keys) =>
        keys.Select(key => this[key]).FirstOrDefault(setting => setting is not null);

    /// <summary>Asks for a key whose absence is a mistake. Null if it is not given.</summary>
    /// <param name="example">A value for the message to suggest.</param>
    public Setting? Required(string key, string example)
    {
        Setting? setting = this[key];
        if (setting is null)
        {
            _missing.Add(new MissingKey(key, example));
        }

        return setting;
    }

    /// <summary>Asks for a key that is required in one case, and otherwise optional.</summary>
    public Setting? RequiredIf(bool isRequired, string key, string example) =>
        isRequired ? Required(key, example) : this[key];

    /// <summary>Records the unknown and the missing keys as mistakes, once the reader has finished.</summary>
    public void ReportKeys()
    {
        string[] known = [.. _askedFor.Distinct()];
        owner.Findings.OnKeysAskedFor?.Invoke(owner.Node, known);
        foreach (Setting unknown in _entries.Where(entry => !known.Contains(entry.Key)))
        {
            ReportUnknown(unknown, known);
        }

        // If it is not a map at all, that has been reported already.
        if (owner.Node.IsMap || owner.Node.IsLeftOut)
        {
            ReportMissing();
        }
    }

    /// <summary>In braces, YAML takes <c>stage: 4,5</c> for a stage of 4 and then a key 5 with no value.</summary>
    private static bool FollowsDecimalComma(Setting entry) => entry.Node.IsLeftOut && entry.Key.All(char.IsAsciiDigit);

    private void ReportUnknown(Setting unknown, string[] known)
    {
        string hint = FollowsDecimalComma(unknown)
            ? " Write decimals with a point."
            : Suggestion.OrChoices(unknown.Key, known);
        owner.AtLine(unknown.Line).Mistake($"unknown key {unknown.Key.Quoted()}.{hint}");

        // A misspelt key is one mistake, not two.
        string? meant = Suggestion.Closest(unknown.Key, known);
        _missing.RemoveAll(missing => missing.Key == meant);
    }

    private void ReportMissing()
    {
        foreach (MissingKey missing in _missing)
        {
            owner.Mistake($"'{missing.Key}' is missing. Add a line such as '{missing.Key}: {missing.Example}'");
        }
    }

    private sealed record MissingKey(string Key, string Example);
}
