using System.Net;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Configuration.Connections;

/// <summary>Reads <c>users</c> and <c>proxy</c> under <c>http</c>, which say who people are.</summary>
internal sealed class HttpUsersReader(ConnectionReader connections)
{
    private const int LongestName = 100;

    public static TrustedProxy ReadProxy(Setting? section) => section?.Map(ReadProxyKeys) ?? TrustedProxy.None;

    /// <returns>By name, in any case, since a phone's keyboard begins with a capital.</returns>
    public Dictionary<string, HttpUser> ReadUsers(Setting? section, TrustedProxy proxy)
    {
        Dictionary<string, HttpUser> users = new(StringComparer.OrdinalIgnoreCase);
        foreach (Setting entry in section?.Entries(name => $"user {name.Quoted()}") ?? [])
        {
            HttpUser user = entry.Map(map => ReadUser(map, needsPassword: proxy.UserHeader is null));
            if (!users.TryAdd(user.Name, user))
            {
                entry.Mistake($"it differs from {users[user.Name].Name.Quoted()} only by its capitals");
            }
        }

        return users;
    }

    private static TrustedProxy ReadProxyKeys(SettingMap map)
    {
        Setting? from = map.Required("from", "[127.0.0.1]");
        IPNetwork?[] networks = [.. from?.Items().Select(item => item.Value(ParseNetwork)) ?? []];
        if (networks.Length == 0)
        {
            from?.Mistake("it is empty. Give the proxy's address, as in [127.0.0.1]");
        }

        string? header = map["user_header"]?.Read(ParseHeaderName);
        if (!map.Has("user_header"))
        {
            map["role"]?.Mistake("it is for those whom the proxy names, so give 'user_header' too");
        }

        UserRole role = map["role"]?.Value(ParseRole) ?? UserRole.Viewer;
        return new TrustedProxy([.. networks.OfType<IPNetwork>()], header, role);
    }

    private static IPNetwork ParseNetwork(string text)
    {
        // The parser also takes "10" and "10.1" for addresses, which nobody means.
        bool isWhole = text.Contains(':') || text.Count(letter => letter == '.') == 3;
        if (isWhole && IPAddress.TryParse(text, out IPAddress? address))
        {
            return new IPNetwork(address, prefixLength: address.GetAddressBytes().Length * 8);
        }

        if (!isWhole || !IPNetwork.TryParse(text, out IPNetwork network))
        {
            throw new FormatException($"expected an address such as 127.0.0.1 or 10.0.0.0/24, not {text.Quoted()}");
        }

        if (network.PrefixLength == 0)
        {
            throw new FormatException($"{text.Quoted()} would believe anybody. Give the proxy's own address");
        }

        return network;
    }

    private static string ParseHeaderName(string text)
    {
        bool isName = text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
        return isName ? text : throw new FormatException("expected a header's name, such as X-Forwarded-User");
    }

    private static UserRole ParseRole(string text) =>
        text.ToUpperInvariant() switch
        {
            "VIEWER" => UserRole.Viewer,
            "OPERATOR" => UserRole.Operator,
            _ => throw new FormatException($"expected viewer or operator, not {text.Quoted()}"),
        };

    private HttpUser ReadUser(SettingMap map, bool needsPassword)
    {
        string name = map.Owner.Key;
        bool isPlain = name == name.OneLine().Trim() && !name.Contains(':');
        if (!isPlain || name.Length is 0 or > LongestName)
        {
            map.Owner.Mistake($"a name has 1 to {LongestName} characters, with no colon and no space at either end");
        }

        UserRole role = map.Required("role", "operator")?.Value(ParseRole) ?? UserRole.Viewer;
        Setting? hash = map.RequiredIf(needsPassword, "password_hash", "pbkdf2-sha256:...");
        return new HttpUser(name, role, connections.Expanded(hash, PasswordHash.Parse));
    }
}
