using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Gauges;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Reaches;

/// <summary>Finds the gauges that one reach names. A name that is not defined is recorded as a mistake.</summary>
internal sealed class GaugeFinder(IReadOnlyDictionary<string, GaugeEntry> gauges, Setting reach)
{
    /// <returns>Null if the setting is absent or wrong.</returns>
    public Gauge? Find(Setting? setting)
    {
        string? id = setting?.Text();
        if (setting is null || id is null)
        {
            return null;
        }

        if (gauges.TryGetValue(id, out GaugeEntry? entry))
        {
            return entry.Gauge;
        }

        string hint = Suggestion.OrChoices(id, gauges.Keys);
        reach.Findings.Mistake(setting.Line, $"{reach.Label} names gauge {id.Quoted()}, which is not defined.{hint}");
        return null;
    }

    /// <summary>Finds those of a list of gauges that are defined.</summary>
    public Gauge[] FindAll(Setting? list, int fewest, int most)
    {
        if (list is null)
        {
            return [];
        }

        IReadOnlyList<Setting> items = list.Items();
        Gauge[] found = [.. items.Select(Find).OfType<Gauge>()];
        bool hasRepeats = found.Distinct().Count() < found.Length;
        if (items.Count < fewest || items.Count > most || hasRepeats)
        {
            list.Mistake($"expected from 1 to {most} different gauges");
        }

        return found;
    }
}
