using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Formats.Configuration.Connections;

/// <summary>
/// Reads <c>users</c>, the clients of the daemon's own broker. A user that is named after a gauge may publish on that
/// gauge's topics, unless it lists others.
/// </summary>
/// <param name="haveCertificates">True if clients bring certificates, which name them and need no password.</param>
internal sealed class BrokerUsersReader(
    ConnectionReader connections,
    IReadOnlyList<Gauge> gauges,
    bool haveCertificates
)
{
    private readonly Dictionary<string, BrokerUser> _gaugeUsers = gauges.ToDictionary(gauge => gauge.Id, UserFor);

    /// <returns>The users by name. With certificates and no such section, every gauge is a user.</returns>
    public IReadOnlyDictionary<string, BrokerUser> Read(Setting? section)
    {
        if (section is null)
        {
            return haveCertificates ? _gaugeUsers : [];
        }

        if (section.Node.Entries is null or [])
        {
            section.Mistake("name at least one, or leave this out");
        }

        IReadOnlyList<Setting> entries = section.Entries(name => $"user {name.Quoted()}");
        return entries.ToDictionary(entry => entry.Key, entry => entry.Map(ReadUser));
    }

    private static BrokerUser UserFor(Gauge gauge)
    {
        string?[] topics = [OwnTopic(gauge), gauge.ScheduleTopic];
        return new BrokerUser(Password: null, Publishes: [.. topics.OfType<string>()], Subscribes: []);
    }

    /// <summary>Null where gauges share the topic, since one of them could then pass for another.</summary>
    private static string? OwnTopic(Gauge gauge)
    {
        PayloadFormat format = gauge.Sensor.Format;
        bool namesSender = format.Device is not null || format.MayNameSendersAsKeys;
        bool isItsOwn = !namesSender && format.Name is PayloadReader.Json or PayloadReader.Csv;
        return isItsOwn && gauge.Feed is null ? ReadingPayload.Encode(gauge, default).Topic : null;
    }

    private static string[]? ReadFilters(Setting? list) =>
        list?.Items().Select(item => item.Read(TopicFilter.Parse)).OfType<string>().ToArray();

    private BrokerUser ReadUser(SettingMap map)
    {
        Setting? hash = map.RequiredIf(!haveCertificates, "password_hash", "pbkdf2-sha256:...");
        IReadOnlyList<string> topicsOfGauge = _gaugeUsers.GetValueOrDefault(map.Owner.Key)?.Publishes ?? [];
        var user = new BrokerUser(
            connections.Expanded(hash, PasswordHash.Parse),
            ReadFilters(map["publish"]) ?? topicsOfGauge,
            ReadFilters(map["subscribe"]) ?? []
        );
        if (user.Publishes.Count == 0 && user.Subscribes.Count == 0)
        {
            map.Owner.Mistake("it is named after no gauge, so list its topics under 'publish' or 'subscribe'");
        }

        return user;
    }
}
