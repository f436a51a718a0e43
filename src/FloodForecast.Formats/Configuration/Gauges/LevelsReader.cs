using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads a gauge's <c>levels</c>, the named stages at which alerts are raised.</summary>
/// <param name="quantity">The key for the value of a level that is written as a map.</param>
/// <param name="readStage">Gives the stage of a value. It gives null for one that is absent or wrong.</param>
internal sealed class LevelsReader(string quantity, Func<Setting?, double?> readStage)
{
    /// <summary>An impact or an action is read on a phone, and must fit in what every channel takes.</summary>
    private const int LongestWords = 300;

    /// <summary>Whether a bare number is taken as metres, though people are told in feet.</summary>
    private bool WarnsOfBareNumbers { get; init; }

    /// <summary>For a gauge of stage. One that reports in feet refuses a bare number outright.</summary>
    /// <param name="shownUnits">The units in which people are told of it.</param>
    public static LevelsReader OfStage(ReportedUnit unit, DisplayUnits shownUnits) =>
        new("stage", unit.Height) { WarnsOfBareNumbers = shownUnits == DisplayUnits.Feet && unit.Name != "ft" };

    /// <returns>The levels, lowest first.</returns>
    public IReadOnlyList<Level> Read(Setting setting)
    {
        IReadOnlyList<Setting> entries = setting.Entries(name => $"{setting.Label} {name.Quoted()}");
        Level[] levels = [.. entries.Select(ReadLevel).OrderBy(level => level.Stage)];

        if (WarnsOfBareNumbers)
        {
            Setting? bare = entries.FirstOrDefault(IsBareNumber);
            bare?.Warn("a bare number is in metres, though people are told in feet. Give its unit, as in 12ft or 3.6m");
        }

        if (HasDangerBelowWarning(levels))
        {
            setting.Warn("'danger' is below 'warning', so 'warning' counts as the worse");
        }

        return levels;
    }

    private static bool IsBareNumber(Setting level)
    {
        YamlNode stage = level.Node.Find("stage") ?? level.Node;
        return stage.Text is not null && !Quantities.HasUnit(stage.Text);
    }

    private static bool HasDangerBelowWarning(Level[] lowestFirst)
    {
        int danger = Array.FindIndex(lowestFirst, level => level.Name == "danger");
        int warning = Array.FindIndex(lowestFirst, level => level.Name == "warning");
        return danger >= 0 && warning > danger;
    }

    /// <summary>A level is a value, or a map of that and its other keys.</summary>
    private Level ReadLevel(Setting level)
    {
        if (level.Key is "" or Alert.RapidRise or Alert.SystemLevel)
        {
            level.Mistake("choose another name, since this one has a meaning of its own");
        }

        return level.Node.IsMap ? level.Map(ReadKeys) : new Level(level.Key, readStage(level) ?? 0);
    }

    private Level ReadKeys(SettingMap map)
    {
        double? stage = readStage(map.Required(quantity, "4.5"));
        double? probability = map["probability"]?.Value(AlertPolicyReader.Probability);
        return new Level(map.Owner.Key, stage ?? 0, probability)
        {
            Impact = map["impact"]?.Read(Words),
            Action = map["action"]?.Read(Words),
        };
    }

    private static string Words(string text)
    {
        string words = text.OneLine().Trim();
        if (words.Length is 0 or > LongestWords)
        {
            throw new FormatException($"expected 1 to {LongestWords} characters, and found {words.Length}");
        }

        return words;
    }
}
