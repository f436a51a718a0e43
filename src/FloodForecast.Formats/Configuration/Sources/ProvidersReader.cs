using FloodForecast.Formats.Configuration.Connections;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;

namespace FloodForecast.Formats.Configuration.Sources;

/// <summary>Reads <c>sources</c>: each provider's addresses, key and limit.</summary>
internal sealed class ProvidersReader(ConnectionReader connections)
{
    private const int MostRequestsAnHour = 1_000_000;

    /// <returns>The settings of each provider that is named, by its key.</returns>
    public Dictionary<string, SourceSettings> Read(Setting? section) => section?.Map(ReadProviders) ?? [];

    /// <exception cref="FormatException">It could not be sent in a header.</exception>
    public static string HeaderText(string text) =>
        text.Length > 0 && text.All(letter => letter is >= ' ' and <= '~')
            ? text
            : throw new FormatException("it is sent in a header, so it must be one line of plain ASCII");

    private static string ParseContact(string text) =>
        HeaderText(text).AsSpan().ContainsAny(@"()\")
            ? throw new FormatException("give a mail or web address, with no brackets")
            : text;

    private Dictionary<string, SourceSettings> ReadProviders(SettingMap map)
    {
        Dictionary<string, SourceSettings> settings = [];
        foreach (Provider provider in KnownProviders.All)
        {
            if (map[provider.Key] is { } entry)
            {
                settings[provider.Key] = entry.Map(keys => ReadProvider(provider, keys));
            }
        }

        return settings;
    }

    /// <summary>A key that the provider has no use for is not asked for, which makes it a mistake.</summary>
    private SourceSettings ReadProvider(Provider provider, SettingMap keys) =>
        new()
        {
            Urls = provider is AnyAddress ? [] : ReadUrls(provider, keys),
            Key = provider.TakesKey ? connections.Expanded(keys["key"], text => HeaderText(text.Trim())) : null,
            Contact = connections.Expanded(keys["contact"], ParseContact),
            Limit = keys["requests_per_hour"]?.Whole(1, MostRequestsAnHour) is { } most ? RateLimit.Hourly(most) : null,
            Credit = keys["credit"]?.Text(),
            Options = Given(provider.OptionKeys, key => keys[key]?.Read(text => provider.CheckedOption(key, text))),
        };

    private Dictionary<string, Uri> ReadUrls(Provider provider, SettingMap keys)
    {
        string example = provider.Url ?? "https://example.org/service";
        return Given([SourceSettings.UrlKey, .. provider.OtherUrls.Keys], key =>
            connections.Url(keys[key], example, "https", "http")
        );
    }

    private static Dictionary<string, T> Given<T>(IEnumerable<string> keys, Func<string, T?> read)
        where T : class
    {
        Dictionary<string, T> given = [];
        foreach (string key in keys)
        {
            if (read(key) is { } value)
            {
                given[key] = value;
            }
        }

        return given;
    }
}
