namespace FloodForecast.Formats.Sources;

/// <summary>What the user has set for one provider. With nothing set, its usual addresses and limits hold.</summary>
internal sealed record SourceSettings
{
    /// <summary>The name of the setting for a provider's main address.</summary>
    public const string UrlKey = "url";

    /// <summary>Addresses, by <see cref="UrlKey"/> or a name in <see cref="Provider.OtherUrls"/>.</summary>
    public IReadOnlyDictionary<string, Uri> Urls { get; init; } = new Dictionary<string, Uri>();

    /// <summary>A secret.</summary>
    public string? Key { get; init; }

    /// <summary>A mail or web address at which the service can reach the user.</summary>
    public string? Contact { get; init; }

    /// <summary>Takes the place of the provider's own limit.</summary>
    public RateLimit? Limit { get; init; }

    /// <summary>Takes the place of the provider's own credit.</summary>
    public string? Credit { get; init; }

    /// <summary>The text of each of <see cref="Provider.OptionKeys"/> that is set.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether the user has set the main address, as for a mirror or a trial.</summary>
    public bool HasOwnUrl => Urls.ContainsKey(UrlKey);

    /// <summary>Settings that name only the main address.</summary>
    public static SourceSettings At(string url) => new() { Urls = new Dictionary<string, Uri> { [UrlKey] = new(url) } };

    /// <summary>
    /// One of a provider's addresses. Null if none is set and it has no usual one. A user who sets the main address
    /// gets none of the usual ones, so that no request or key goes where they do not expect.
    /// </summary>
    public Uri? UrlOf(Provider provider, string key = UrlKey)
    {
        if (Urls.TryGetValue(key, out Uri? set))
        {
            return set;
        }

        string? usual = key == UrlKey ? provider.Url : provider.OtherUrls.GetValueOrDefault(key);
        return usual is null || HasOwnUrl ? null : new Uri(usual);
    }

    public RateLimit LimitOf(Provider provider) => Limit ?? provider.Limit(hasKey: Key is not null);

    public override string ToString() => nameof(SourceSettings);
}
