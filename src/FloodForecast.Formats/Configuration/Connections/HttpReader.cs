using System.Net;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Connections;

/// <summary>Reads <c>http</c>, which says where the dashboard and the API are served, and to whom.</summary>
internal sealed class HttpReader(ConnectionReader connections, TlsReader tls, IReadOnlyList<Gauge> gauges)
{
    private const int ShortestToken = 12;

    public HttpSettings Read(Setting? section) => section?.Map(ReadKeys) ?? HttpSettings.Default;

    private static Secret ParseToken(string text)
    {
        bool isVisibleAscii = text.All(letter => letter is > ' ' and <= '~');
        if (text.Length < ShortestToken || !isVisibleAscii)
        {
            throw new FormatException(
                $"it must be {ShortestToken} or more plain letters, digits or signs, with no space"
            );
        }

        return new Secret(text);
    }

    private HttpSettings ReadKeys(SettingMap http)
    {
        IPEndPoint listen = connections.EndPoint(http["listen"]) ?? HttpSettings.Default.Listen;
        TrustedProxy proxy = HttpUsersReader.ReadProxy(http["proxy"]);
        Dictionary<string, HttpUser> users = new HttpUsersReader(connections).ReadUsers(http["users"], proxy);
        bool hasCredentials = http.Has("token") || users.Count > 0 || proxy.UserHeader is not null;
        bool allowsAnonymous = AnonymousAccess.Http.Check(http, listen, hasCredentials);
        if (!IPAddress.IsLoopback(listen.Address) && !http.Has("tls"))
        {
            http["loggers"]?.Warn("there is no 'tls', so their passwords cross the network in the clear");
        }

        return new HttpSettings(listen)
        {
            PublicUrl = connections.Url(http["public_url"], "https://floods.example.org", "http", "https"),
            Tls = tls.Read(http["tls"], isServer: true),
            ReadingNeedsToken = !allowsAnonymous,
            HasPublicPage = http["public_page"]?.Value(Quantities.YesOrNo) ?? false,
            Token = connections.Expanded(http["token"], ParseToken),
            Users = users,
            Proxy = proxy,
            Loggers = new LoggersReader(connections, gauges).Read(http["loggers"]),
        };
    }
}
