using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Connections;

/// <summary>
/// Reads <c>loggers</c> under <c>http</c>. One that is named after a gauge may post for that gauge, unless it lists
/// others.
/// </summary>
internal sealed class LoggersReader(ConnectionReader connections, IReadOnlyList<Gauge> gauges)
{
    private readonly Dictionary<string, Gauge> _gauges = gauges.ToDictionary(gauge => gauge.Id);

    public Dictionary<string, PostingLogger> Read(Setting? section)
    {
        IReadOnlyList<Setting> entries = section?.Entries(name => $"logger {name.Quoted()}") ?? [];
        IEnumerable<PostingLogger?> loggers = entries.Select(entry => entry.Map(ReadLogger));
        return loggers.OfType<PostingLogger>().ToDictionary(logger => logger.Name);
    }

    private PostingLogger? ReadLogger(SettingMap map)
    {
        string name = map.Owner.Key;
        if (!Ids.IsValid(name))
        {
            map.Owner.Mistake($"its name is written as a gauge's id is: {Ids.Rule}");
        }

        Setting? hash = map.Required("password_hash", "pbkdf2-sha256:...");
        PasswordHash? password = connections.Expanded(hash, PasswordHash.Parse);
        Gauge[] allowed = ReadGauges(map);
        foreach (Gauge polled in allowed.Where(gauge => gauge.Feed is not null))
        {
            map.Owner.Mistake(
                $"gauge {polled.Id.Quoted()} has a 'source', so nothing can be posted for it. "
                    + "Give the logger a gauge of its own"
            );
        }

        return password is null ? null : new PostingLogger(name, password, allowed);
    }

    private Gauge[] ReadGauges(SettingMap map)
    {
        if (map["gauges"]?.Items() is { Count: > 0 } listed)
        {
            return [.. listed.Select(item => item.Read(GaugeNamed)).OfType<Gauge>().DistinctBy(gauge => gauge.Id)];
        }

        if (_gauges.TryGetValue(map.Owner.Key, out Gauge? namesake))
        {
            return [namesake];
        }

        map.Owner.Mistake("it is named after no gauge, so list those that it posts for under 'gauges'");
        return [];
    }

    private Gauge GaugeNamed(string id) =>
        _gauges.GetValueOrDefault(id)
        ?? throw new FormatException($"there is no gauge {id.Quoted()}.{Suggestion.OrChoices(id, _gauges.Keys)}");
}
