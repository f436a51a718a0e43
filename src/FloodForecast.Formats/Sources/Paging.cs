using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace FloodForecast.Formats.Sources;

/// <summary>Follows a service's pages to their end, and never in a circle or to another host.</summary>
internal static class Paging
{
    private const int MostPages = 5000;

    /// <summary>Gives the rows of every page. An empty page is the last, whatever link it has.</summary>
    /// <param name="nextLink">Finds the link to the next page, which may be relative. Null if there is none.</param>
    /// <exception cref="SourceException">A request failed, or the pages have no end.</exception>
    public static async IAsyncEnumerable<JsonElement> RowsAsync(
        this IWebService web,
        SourceRequest first,
        Func<JsonElement, JsonElement[]> rowsOf,
        Func<JsonElement, string?> nextLink,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        HashSet<string> seen = [];
        SourceRequest request = first;
        while (true)
        {
            SourceReply page = await web.GetAsync(request, stop);
            JsonElement[] rows = rowsOf(page.Json);
            if (rows.Length > 0 && (!seen.Add(Fingerprint(rows)) || seen.Count > MostPages))
            {
                throw new SourceException("its pages have no end");
            }

            foreach (JsonElement row in rows)
            {
                yield return row;
            }

            if (rows.Length == 0 || nextLink(page.Json) is not { Length: > 0 } link)
            {
                yield break;
            }

            request = first with { Address = OnSameHost(page.Address, link) };
        }
    }

    /// <summary>Gives the features of every page of an OGC API's collection.</summary>
    public static IAsyncEnumerable<JsonElement> FeaturesAsync(
        this IWebService web,
        SourceRequest first,
        CancellationToken stop
    ) => web.RowsAsync(first, page => page.ItemsOf("features"), NextOgcLink, stop);

    private static string? NextOgcLink(JsonElement page) =>
        page.ItemsOrNone("links")
            .Where(link => link.TextOrNull("rel") == "next")
            .Select(link => link.TextOf("href"))
            .FirstOrDefault();

    /// <summary>
    /// A service behind a proxy names its own host in its links. Only the query of such a link is used. A link that
    /// drops <c>f</c>, the format, gets it back.
    /// </summary>
    private static Uri OnSameHost(Uri page, string link)
    {
        var next = new Uri(page, link);
        bool isSameHost = next.GetLeftPart(UriPartial.Authority) == page.GetLeftPart(UriPartial.Authority);
        string path = (isSameHost ? next : page).GetLeftPart(UriPartial.Path);
        string[] parameters = ParametersOf(next);
        IEnumerable<string> format = parameters.Any(IsFormat) ? [] : ParametersOf(page).Where(IsFormat);
        return new Uri($"{path}?{string.Join('&', parameters.Concat(format))}");
    }

    private static string[] ParametersOf(Uri address) =>
        address.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries);

    private static bool IsFormat(string parameter) => parameter.StartsWith("f=", StringComparison.Ordinal);

    private static string Fingerprint(JsonElement[] rows)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (JsonElement row in rows)
        {
            hash.AppendData(System.Runtime.InteropServices.JsonMarshal.GetRawUtf8Value(row));
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }
}
