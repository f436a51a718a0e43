using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Gives each gauge the one that its <c>backup</c> names, which may be written further down.</summary>
internal sealed class BackupLinks(IReadOnlyDictionary<string, GaugeEntry> gauges)
{
    /// <summary>The entry with its backup in full. A name that is wrong is recorded, and left out.</summary>
    public GaugeEntry Link(GaugeEntry entry)
    {
        if (entry.Gauge.Backup is not { } named)
        {
            return entry;
        }

        string? mistake = MistakeIn(entry.Gauge, named.Id);
        if (mistake is not null)
        {
            entry.Setting.Findings.Mistake(entry.LineOf("backup"), $"{entry.Setting.Label} backup: {mistake}");
        }

        return entry with
        {
            Gauge = entry.Gauge with { Backup = mistake is null ? gauges[named.Id].Gauge : null },
        };
    }

    private string? MistakeIn(Gauge gauge, string backup)
    {
        if (backup == gauge.Id)
        {
            return "a gauge cannot be its own backup. Give the second sensor a gauge of its own, and name that";
        }

        if (!gauges.TryGetValue(backup, out GaugeEntry? entry))
        {
            string hint = Suggestion.OrChoices(backup, gauges.Keys.Where(id => id != gauge.Id));
            return $"there is no gauge {backup.Quoted()}.{hint}";
        }

        if (entry.Gauge.IsRain)
        {
            return $"gauge {backup.Quoted()} measures rain, so it cannot stand in for a gauge on the river";
        }

        if (entry.Gauge.Measures != gauge.Measures)
        {
            return $"gauge {backup.Quoted()} measures {entry.Gauge.Units.Quantity}, "
                + $"so it cannot stand in for one that measures {gauge.Units.Quantity}";
        }

        if (entry.Gauge.Backup is null)
        {
            return null;
        }

        List<string> chain = ChainFrom(gauge.Id);
        return chain[^1] == gauge.Id
            ? $"the backups go round in a circle: {string.Join(" -> ", chain)}. Leave one of them out"
            : $"gauge {backup.Quoted()} has a backup of its own, and a backup may not";
    }

    /// <summary>A gauge, its backup and so on, to the end or to the first that comes twice.</summary>
    private List<string> ChainFrom(string start)
    {
        List<string> chain = [start];
        while (gauges.GetValueOrDefault(chain[^1])?.Gauge.Backup is { } next && chain.Distinct().Count() == chain.Count)
        {
            chain.Add(next.Id);
        }

        return chain;
    }
}
