using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Connections;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration;

/// <summary>Reads who is told: the channels under <c>notify</c>, and the monitor under <c>heartbeat</c>.</summary>
internal sealed class NotifyReader(ConnectionReader connections, TlsReader tls, IReadOnlyList<Gauge> gauges)
{
    private static readonly Duration DefaultHeartbeat = Duration.FromMinutes(1);
    private static readonly Duration ShortestHeartbeat = Duration.FromSeconds(1);
    private static readonly Duration LongestHeartbeat = Duration.FromHours(1);
    private static readonly Duration ShortestTestInterval = Duration.FromMinutes(1);
    private static readonly Duration LongestTestInterval = Duration.FromDays(366);
    private static readonly Duration LongestWait = Duration.FromDays(7);

    /// <summary>A channel's name is its queue's in the outbox, where the other sinks have these.</summary>
    private readonly HashSet<string> _takenNames = ["influxdb", "mqtt"];

    public HeartbeatSettings Heartbeat(Setting? section) =>
        section?.Map(ReadHeartbeat) ?? new HeartbeatSettings(Url: null, DefaultHeartbeat);

    public IReadOnlyList<ChannelSettings> Channels(Setting? section)
    {
        if (section is null || section.Node.Text == "")
        {
            return [];
        }

        return [.. section.Items().Select(entry => entry.Map(ReadChannel))];
    }

    private static Duration HeartbeatInterval(string text) =>
        Quantities.Span(text).Within(ShortestHeartbeat, LongestHeartbeat);

    private static Duration TestInterval(string text) =>
        Quantities.Span(text).Within(ShortestTestInterval, LongestTestInterval);

    /// <summary>If the entry names several kinds or none, one is taken so that the rest can be checked.</summary>
    private static ChannelKind ReadKind(SettingMap entry)
    {
        ChannelKind[] named = [.. ChannelKinds.All.Where(kind => entry[kind.Key] is not null)];
        if (named.Length != 1)
        {
            string[] keys = [.. ChannelKinds.All.Select(kind => kind.Key)];
            entry.Owner.Mistake($"each entry needs exactly one of {Suggestion.List(keys)}");
        }

        return named.FirstOrDefault() ?? ChannelKinds.All[0];
    }

    /// <summary>Reads a list of names, each of which must be known. Null if the key is left out.</summary>
    private static string[]? ReadChoices(Setting? list, string[] known, string what)
    {
        return list?.Items().Select(item => item.Read(RequireKnown)).OfType<string>().ToArray();

        string RequireKnown(string name)
        {
            if (!known.Contains(name))
            {
                throw new FormatException($"there is no {what} {name.Quoted()}.{Suggestion.OrChoices(name, known)}");
            }

            return name;
        }
    }

    private HeartbeatSettings ReadHeartbeat(SettingMap heartbeat)
    {
        Secret? url = connections.SecretUrl(heartbeat["url"], "http", "https");
        Duration every = heartbeat["every"]?.Value(HeartbeatInterval) ?? DefaultHeartbeat;
        return new HeartbeatSettings(url, every) { Tls = tls.ReadClient(heartbeat["tls"], url?.Reveal()) };
    }

    private ChannelSettings ReadChannel(SettingMap entry)
    {
        int mistakesBefore = entry.Owner.Findings.MistakeCount;
        ChannelKind kind = ReadKind(entry);
        ChannelSettings channel = ReadKeys(entry, kind);
        bool isAllRead = entry.Owner.Findings.MistakeCount == mistakesBefore;
        if (isAllRead && kind.FlawIn(channel) is { } flaw)
        {
            entry.Owner.Flaw(flaw);
        }

        return channel;
    }

    /// <summary>The keys are asked for in the order in which a message about an unknown key lists them.</summary>
    private ChannelSettings ReadKeys(SettingMap entry, ChannelKind kind)
    {
        Secret url = ReadAddress(entry[kind.Key], kind);
        string name = entry["name"]?.Read(RequireFreeName) ?? FirstFreeName(kind);
        _takenNames.Add(name);
        return new ChannelSettings(name, kind.Key, url)
        {
            Credential = kind.CredentialKey is { } key ? connections.SecretOf(entry[key]) : null,
            Gauges = ReadChoices(entry["gauges"], GaugeIds(), "gauge"),
            Levels = ReadChoices(entry["levels"], LevelNames(), "level"),
            WantsFaults = entry["system"]?.Value(Quantities.YesOrNo) ?? true,
            After = ReadWaits(entry["after"]),
            TestEvery = entry["test_every"]?.Value(TestInterval),
            Extras = kind.ExtraKeys.ToDictionary(extra => extra.Name, extra => ReadExtra(entry, extra)),
            Tls = tls.ReadClient(entry["tls"], url.Reveal()),
        };
    }

    /// <summary>Reads one wait for everything, or one under each level's name.</summary>
    private EscalationWaits ReadWaits(Setting? after)
    {
        if (after?.Node.IsMap != true)
        {
            return EscalationWaits.Always(after?.Span(Duration.Zero, LongestWait) ?? Duration.Zero);
        }

        string[] known = [.. LevelNames(), Alert.SystemLevel];
        Dictionary<string, Duration> byLevel = [];
        foreach (Setting wait in after.Entries(level => $"{after.Label} {level}"))
        {
            if (!known.Contains(wait.Key))
            {
                wait.Mistake($"there is no level {wait.Key.Quoted()}.{Suggestion.OrChoices(wait.Key, known)}");
            }

            byLevel[wait.Key] = wait.Span(Duration.Zero, LongestWait) ?? Duration.Zero;
        }

        return EscalationWaits.Of(byLevel);
    }

    /// <summary>Empty if it is wrong, or holds a secret that this command does not need.</summary>
    private Secret ReadAddress(Setting? setting, ChannelKind kind)
    {
        Secret? url = connections.SecretUrl(setting, kind.Schemes);
        if (url is null)
        {
            return new Secret("");
        }

        if (kind.MistakeIn(new Uri(url.Reveal())) is { } mistake)
        {
            setting?.Mistake(mistake);
        }

        return url;
    }

    private string RequireFreeName(string name)
    {
        if (!Ids.IsValid(name) || _takenNames.Contains(name))
        {
            throw new FormatException($"it must be a name of its own, and {Ids.Rule}");
        }

        return name;
    }

    /// <summary>Channels with no name are called <c>slack</c>, <c>slack-2</c> and so on.</summary>
    private string FirstFreeName(ChannelKind kind)
    {
        string name = kind.Key;
        for (int number = 2; _takenNames.Contains(name); number++)
        {
            name = $"{kind.Key}-{number}";
        }

        return name;
    }

    private string[] GaugeIds() => [.. gauges.Select(gauge => gauge.Id)];

    private string[] LevelNames()
    {
        var levels = gauges.SelectMany(gauge => gauge.Levels.Periods).SelectMany(period => period.Value);
        return [.. levels.Select(level => level.Name).Distinct(), Alert.RapidRise];
    }

    private string[] ReadExtra(SettingMap entry, ExtraKey key)
    {
        Setting? setting = key.RequiredExample is { } example ? entry.Required(key.Name, example) : entry[key.Name];
        if (setting is null)
        {
            return [];
        }

        IReadOnlyList<Setting> items = key.IsList ? setting.Items() : [setting];
        return [.. items.Select(item => item.Read(text => ExtraValue(key, text))).OfType<string>()];
    }

    private string ExtraValue(ExtraKey key, string text)
    {
        string value = key.ExpandsVariables ? connections.Expand(text) : text;
        if (key.MistakeIn(value) is { } mistake)
        {
            throw new FormatException(mistake);
        }

        return value;
    }
}
