using System.Net;

namespace FloodForecast.Formats.Settings;

/// <summary>Where the dashboard and the API are served, and to whom.</summary>
internal sealed record HttpSettings(IPEndPoint Listen)
{
    public static readonly HttpSettings Default = new(new IPEndPoint(IPAddress.Loopback, 8080));

    /// <summary>Where people reach the dashboard, if not at <see cref="Url"/>.</summary>
    public Uri? PublicUrl { get; init; }

    /// <summary>The password that operators share. Null if there is none.</summary>
    public Secret? Token { get; init; }

    /// <summary>The people with logins of their own, by name.</summary>
    public IReadOnlyDictionary<string, HttpUser> Users { get; init; } = new Dictionary<string, HttpUser>();

    public TrustedProxy Proxy { get; init; } = TrustedProxy.None;

    public bool HasLogins => Token is not null || Users.Count > 0 || Proxy.UserHeader is not null;

    /// <summary>Whether any login may make changes.</summary>
    public bool HasOperator =>
        Token is not null
        || Proxy.Role == UserRole.Operator
        || Users.Values.Any(user => user.Role == UserRole.Operator);

    /// <summary>True if a login is needed even to look.</summary>
    public bool ReadingNeedsToken { get; init; }

    /// <summary>Whether the residents' page is served, to anyone.</summary>
    public bool HasPublicPage { get; init; }

    /// <summary>Those that may post readings, by name. With none, nobody may.</summary>
    public IReadOnlyDictionary<string, PostingLogger> Loggers { get; init; } = new Dictionary<string, PostingLogger>();

    /// <summary>Null for plain HTTP.</summary>
    public TlsSettings? Tls { get; init; }

    /// <summary>Where a program on the daemon's own machine reaches it.</summary>
    public string Url => $"{Scheme}://{LocalEndPoint}";

    private string Scheme => Tls is null ? "http" : "https";

    /// <summary>A server that listens on every address is reached on loopback.</summary>
    private IPEndPoint LocalEndPoint =>
        Listen.Address.ToString() switch
        {
            "0.0.0.0" => new IPEndPoint(IPAddress.Loopback, Listen.Port),
            "::" => new IPEndPoint(IPAddress.IPv6Loopback, Listen.Port),
            _ => Listen,
        };
}
