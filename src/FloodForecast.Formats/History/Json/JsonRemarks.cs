using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>Tells the user what a JSON file is when it has no series, and what else it has when it does.</summary>
internal static class JsonRemarks
{
    private const int LongestError = 300;

    /// <summary>Where services put the text of an error, with the most telling first.</summary>
    private static readonly string[] ErrorRoutes =
    [
        "error.message",
        "error_description",
        "errors[0].message",
        "errors[0].detail",
        "errors[0]",
        "results[0].error",
        "error",
    ];

    /// <summary>These hold an error only if the reply has nothing else.</summary>
    private static readonly string[] MessageRoutes = ["reason", "message", "errorMessage", "detail", "msg"];

    private static readonly string[] ListsOfRemarks = ["errors", "warnings", "messages", "links"];

    private static readonly string[] NextPageRoutes = ["next", "['@iot.nextLink']", "['@odata.nextLink']", "nextLink"];

    /// <summary>Gives a clause with no full stop.</summary>
    public static string WhyNoSeries(JsonElement root, ListFinder found)
    {
        if (ErrorIn(root) is { } text)
        {
            return $"it is a service's error reply, which says: {text}";
        }

        string? message = TextAtAny(root, MessageRoutes);
        string?[] clauses =
        [
            "it has no list of times and values",
            found.Empty.Contains(JsonScope.RootPath) ? "It is an empty list" : null,
            found.Untimed.Contains(JsonScope.RootPath) ? "Its items have no times of readings" : null,
            Naming("These lists are empty", found.Empty),
            Naming("These lists have no times of readings", found.Untimed),
            Naming("These are single readings", found.LoneReadings),
            message is null ? null : $"It says: {message}",
        ];
        return string.Join(". ", clauses.OfType<string>());
    }

    /// <summary>Whether a file with no readings has an empty list for them, and reports no failure.</summary>
    public static bool IsEmptyReply(JsonElement root, ListFinder found)
    {
        bool hasFailed =
            ErrorIn(root) is not null
            || root.At("success")?.ValueKind == JsonValueKind.False
            || TextAtAny(root, ["status"])?.ToUpperInvariant() is "ERROR" or "FAIL" or "FAILED";
        bool hasEmptyList = found.Empty.Any(path =>
            !ListsOfRemarks.Any(name => path.EndsWith(name, StringComparison.OrdinalIgnoreCase))
        );
        return hasEmptyList && !hasFailed && found.LoneReadings.Count == 0;
    }

    /// <summary>Gives a sentence for each kind of thing that was not read.</summary>
    public static IEnumerable<string> OnWhatIsLacking(JsonElement root, ListFinder found)
    {
        string?[] remarks =
        [
            Naming("left out lists with no times of readings", found.Untimed),
            Naming("left out single readings that are in no list", found.LoneReadings),
            found.OddItemCount > 0 ? $"left out {found.OddItemCount} item(s) unlike the rest of their list" : null,
            TextAtAny(root, ErrorRoutes) is { } error ? $"it also reports an error: {error}" : null,
            HasNextPage(root) ? "it is one page of a longer answer, and links to the next" : null,
        ];
        return remarks.OfType<string>().Select(remark => $"{remark}.");
    }

    private static string? ErrorIn(JsonElement root)
    {
        bool isError = root.Has("error") || root.Has("code");
        string? error = isError ? TextAtAny(root, [.. MessageRoutes, "description"]) : null;
        return error ?? TextAtAny(root, ErrorRoutes);
    }

    private static bool HasNextPage(JsonElement root) =>
        TextAtAny(root, NextPageRoutes) is not null || root.ItemsAt("links").Any(link => link.TextAt("rel") == "next");

    private static string? Naming(string what, IEnumerable<string> paths) =>
        paths.Except([JsonScope.RootPath]).ToArray() is [_, ..] named ? $"{what}: {Suggestion.List(named)}" : null;

    private static string? TextAtAny(JsonElement root, string[] routes)
    {
        IEnumerable<JsonElement?> values = routes.Select(route => root.At(route));
        string? text = values
            .Where(value => value?.ValueKind == JsonValueKind.String)
            .Select(value => $"{value}".OneLine().Trim().TrimEnd('.'))
            .FirstOrDefault(text => text.Length > 0);
        return text?[..Math.Min(text.Length, LongestError)];
    }
}
