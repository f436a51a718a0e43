using FloodForecast.Formats.Sources;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>One setting of a provider, from a flag or the environment.</summary>
/// <param name="Name">As under the provider in a configuration's <c>sources</c>.</param>
internal sealed record ServiceSetting(Provider Provider, string Name, string Value)
{
    public const string KeyName = "key";
    public const string ContactName = "contact";
    public const string LimitName = "requests_per_hour";

    public bool IsSecret => Name == KeyName;

    public bool IsAddress => Name == SourceSettings.UrlKey || Provider.OtherUrls.ContainsKey(Name);

    public bool IsOption => Provider.OptionKeys.Contains(Name);

    /// <summary>Its value as a whole number. Null if it is none.</summary>
    public int? Count => int.TryParse(Value, out int count) ? count : null;

    public string Variable => VariableFor(Provider, Name);

    public static string VariableFor(Provider provider, string name) =>
        $"FLOODFORECAST_{provider.Key}_{name}".Replace('-', '_').ToUpperInvariant();

    /// <summary>The names of all the settings that a provider takes.</summary>
    public static IEnumerable<string> NamesFor(Provider provider)
    {
        string[] key = provider.TakesKey ? [KeyName] : [];
        return
        [
            SourceSettings.UrlKey,
            .. provider.OtherUrls.Keys,
            .. key,
            ContactName,
            LimitName,
            .. provider.OptionKeys,
        ];
    }

    /// <summary>Puts together the settings of one provider.</summary>
    public static SourceSettings Gather(IEnumerable<ServiceSetting> settings) =>
        new()
        {
            Urls = settings.Where(one => one.IsAddress).ToDictionary(one => one.Name, one => new Uri(one.Value)),
            Key = settings.FirstOrDefault(one => one.IsSecret)?.Value,
            Contact = settings.FirstOrDefault(one => one.Name == ContactName)?.Value,
            Limit = settings.FirstOrDefault(one => one.Name == LimitName)?.Count is { } most
                ? RateLimit.Hourly(most)
                : null,
            Options = settings.Where(one => one.IsOption).ToDictionary(one => one.Name, one => one.Value),
        };

    /// <summary>Its value may be a secret.</summary>
    public override string ToString() => $"{Provider.Key}.{Name}";
}
