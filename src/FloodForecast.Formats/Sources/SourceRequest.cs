namespace FloodForecast.Formats.Sources;

/// <summary>One GET from a provider.</summary>
/// <param name="Path">What follows the provider's root, with its ids escaped. It may be empty.</param>
/// <param name="Query">Its parameters, which are escaped when it is sent.</param>
internal sealed record SourceRequest(string Path, params (string Name, string Value)[] Query)
{
    /// <summary>Which of the provider's addresses it goes to.</summary>
    public string UrlKey { get; init; } = SourceSettings.UrlKey;

    /// <summary>The whole address, which then takes the place of the root, the path and the query.</summary>
    public Uri? Address { get; init; }

    public SecretHeader? Header { get; init; }

    /// <summary>An earlier reply to the same request. The service may then answer that nothing has changed.</summary>
    public SourceReply? Earlier { get; init; }

    /// <summary>The whole address, under a root that may have a query of its own.</summary>
    public Uri Under(Uri root)
    {
        string start = root.GetLeftPart(UriPartial.Path);
        string path = Path.Length == 0 ? start : $"{start.TrimEnd('/')}/{Path}";
        IEnumerable<string> parameters = Query.Select(one => $"{Escaped(one.Name)}={Escaped(one.Value)}");
        string query = string.Join('&', parameters.Prepend(root.Query.TrimStart('?')).Where(part => part != ""));
        return new Uri(query.Length == 0 ? path : $"{path}?{query}");
    }

    /// <summary>Commas, colons and slashes may stand in a query, and services' own examples leave them so.</summary>
    private static string Escaped(string text) =>
        Uri.EscapeDataString(text)
            .Replace("%2C", ",", StringComparison.Ordinal)
            .Replace("%3A", ":", StringComparison.Ordinal)
            .Replace("%2F", "/", StringComparison.Ordinal);
}
