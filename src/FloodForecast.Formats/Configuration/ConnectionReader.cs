using System.Net;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration;

/// <summary>Reads the sections that say where the daemon listens and what it connects to.</summary>
internal sealed partial class ConnectionReader(ConfigurationFile file)
{
    private static readonly MqttSettings OwnBroker = new(IsEmbedded: true, "127.0.0.1", 1883);

    /// <exception cref="FormatException">A variable is not set.</exception>
    public string Expand(string text) => Variable().Replace(text, match =>
        file.Environment(match.Groups[1].Value) is { Length: > 0 } value ? value
        : file.NeedsSecrets ? throw new FormatException($"the environment variable {match.Groups[1].Value} is not set")
        : match.Value);

    public (IPEndPoint Listen, Uri? PublicUrl, Secret? Token) Http(Setting? section)
    {
        (IPEndPoint? listen, Uri? publicUrl, Secret? token) = section?.Map(http => (
            Listen(http["listen"], "read its pages"),
            Url(http["public_url"], "https://floods.example.org", "http", "https"),
            Expanded(http["token"], text => text.Length >= 12 && text.All(letter => letter is > ' ' and <= '~')
                ? new Secret(text)
                : throw new FormatException("it must be 12 or more plain letters, digits or signs, with no space")))) ?? default;
        return (listen ?? new IPEndPoint(IPAddress.Loopback, 8080), publicUrl, token);
    }

    public MqttSettings Mqtt(Setting? section) => section?.Map(mqtt => (Broker(mqtt) ?? OwnBroker) with
    {
        Publishes = mqtt["publish"]?.Value(Quantities.YesOrNo) ?? true,
        Prefix = mqtt["prefix"]?.Read(GaugeReader.Topic)?.TrimEnd('/') ?? OwnBroker.Prefix,
    }) ?? OwnBroker;

    /// <summary>An address whose path or query may be a credential.</summary>
    public Secret? SecretUrl(Setting? setting, params string[] schemes) => Expanded(setting, text => Parsed(text, schemes, "") is { UserInfo: "" }
        ? new Secret(text)
        : throw new FormatException("give credentials under their own keys, not before the host"));

    private MqttSettings? Broker(SettingMap mqtt)
    {
        (Setting? listen, Setting? connect) = (mqtt["listen"], mqtt["connect"]);
        (Setting? username, Setting? password, Setting? protocol) = (mqtt["username"], mqtt["password"], mqtt["protocol"]);
        if (connect is null)
        {
            (username ?? password ?? protocol)?.Mistake("this is for an outside broker, and there is no 'connect'");
            return Listen(listen, "publish readings") is { } own ? new MqttSettings(IsEmbedded: true, own.Address.ToString(), own.Port) : null;
        }

        listen?.Mistake("give 'listen' for the daemon's own broker or 'connect' for an outside one, not both");
        Uri? url = Url(connect, "mqtts://broker.example:8883", "mqtt", "mqtts");
        bool usesTls = url?.Scheme == "mqtts";
        return new MqttSettings(IsEmbedded: false, url?.IdnHost ?? "", url?.Port > 0 ? url.Port : usesTls ? 8883 : 1883)
        {
            UsesTls = usesTls,
            UsesVersion3 = protocol?.Read(text => text is "5" or "3.1.1" ? text : throw new FormatException($"{text.Quoted()} is not 5 or 3.1.1")) == "3.1.1",
            Username = username?.Read(Expand),
            Password = SecretOf(password),
        };
    }

    public InfluxSettings Influx(SettingMap influx)
    {
        Uri? url = Url(influx.Required("url", "http://127.0.0.1:8086"), "http://127.0.0.1:8086", "http", "https");
        int version = influx["version"]?.Whole(1, 2) ?? (influx["database"] is null ? 2 : 1);
        foreach (string key in version == 1 ? ["org", "bucket", "token"] : (string[])["database", "retention_policy", "username", "password"])
        {
            influx[key]?.Mistake($"this is for version {3 - version}. Version {version} takes {(version == 1 ? "'database', 'username' and 'password'" : "'org', 'bucket' and 'token'")}");
        }

        string? bucket = influx.Required(version == 1 ? "database" : "bucket", "floods")?.Read(Expand);
        return new InfluxSettings(url ?? new Uri("http://127.0.0.1"), version, bucket ?? "")
        {
            Org = (version == 2 ? influx.Required("org", "rivers") : null)?.Read(Expand),
            Token = SecretOf(influx["token"]),
            RetentionPolicy = influx["retention_policy"]?.Read(Expand),
            Username = influx["username"]?.Read(Expand),
            Password = SecretOf(influx["password"]),
        };
    }

    public Secret? SecretOf(Setting? setting) => setting?.Read(text => new Secret(Expand(text).TrimEnd('\r', '\n')));

    private IPEndPoint? Listen(Setting? setting, string use)
    {
        IPEndPoint? endPoint = Expanded(setting, text =>
            IPEndPoint.TryParse(text.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase), out IPEndPoint? parsed) && parsed.Port > 0
                ? parsed
                : throw new FormatException($"{text.Quoted()} is not an address and a port, such as 127.0.0.1:8080"));
        if (endPoint is not null && !IPAddress.IsLoopback(endPoint.Address))
        {
            setting?.Warn($"anyone who can reach {endPoint} can {use}, with no password");
        }

        return endPoint;
    }

    /// <remarks>The text is never repeated in a message, since it may hold a password.</remarks>
    private static Uri Parsed(string text, string[] schemes, string hint) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && schemes.Contains(url.Scheme) && url.Host.Length > 0
            ? url
            : throw new FormatException($"expected an address that starts with {string.Join(":// or ", schemes)}://{hint}");

    private Uri? Url(Setting? setting, string example, params string[] schemes) => Expanded(setting, text =>
        Parsed(text, schemes, $", such as {example}") is { UserInfo: "", Query: "" } url
            ? url
            : throw new FormatException("give credentials under their own keys, not in the address, which is logged"));

    private T? Expanded<T>(Setting? setting, Func<string, T> parse)
        where T : class => setting?.Read(text => Expand(text) is var expanded && Variable().IsMatch(expanded) ? null : parse(expanded));

    [GeneratedRegex(@"\$\{([A-Za-z_][A-Za-z0-9_]*)\}")]
    private static partial Regex Variable();
}
