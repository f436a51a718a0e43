using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>Reads the rows of either of the Environment Agency's APIs, which page by offset and give no link.</summary>
internal static class EnvironmentAgencyReadings
{
    private const int LivePageRows = 10_000;
    private const int ArchivePageRows = 100_000;

    /// <summary>What a page holds at least, if it does not state its limit.</summary>
    private const int UsualPageRows = 500;

    /// <summary>A year's readings fit in this many of even the usual pages.</summary>
    private const int MostPages = 250;

    /// <summary>Readings come in batches, so asking for only the latest would lose some.</summary>
    public static async Task ReadLiveAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        StationSeries series = query.Only;

        // It leaves out a reading at the very time that is given.
        string since = (query.From - Duration.FromSeconds(1)).WithZ();
        var request = new SourceRequest(PathOf("flood-monitoring", series.Id), ("since", since), ("_sorted", "true"));
        foreach (JsonElement row in await RowsAsync(web, request, series.Id, LivePageRows, stop))
        {
            query.Add(series, row.TimeOf("dateTime"), ValueOf(row), series.Unit!);
        }
    }

    /// <summary>Gives the rows of every day that a span touches, in the measure's own unit.</summary>
    public static async Task<(Instant Time, double? Value)[]> ReadArchiveAsync(
        IWebService web,
        string measure,
        ReadingsQuery span,
        CancellationToken stop
    )
    {
        var request = new SourceRequest(
            PathOf("hydrology", measure),
            ("mineq-date", span.From.DateAlone()),
            ("maxeq-date", span.Until.DateAlone())
        );
        List<JsonElement> rows = await RowsAsync(web, request, measure, ArchivePageRows, stop);
        return [.. rows.Select(row => (row.TimeOf("dateTime"), ValueOf(row)))];
    }

    private static string PathOf(string api, string measure) =>
        $"{api}/id/measures/{Uri.EscapeDataString(measure)}/readings";

    private static async Task<List<JsonElement>> RowsAsync(
        IWebService web,
        SourceRequest request,
        string measure,
        int pageRows,
        CancellationToken stop
    )
    {
        List<JsonElement> rows = [];
        for (int pages = 0; pages < MostPages; pages++)
        {
            (string, string)[] query = [.. request.Query, ("_limit", $"{pageRows}"), ("_offset", $"{rows.Count}")];
            JsonElement page = (await web.GetAsync(request with { Query = query }, stop)).Json;
            JsonElement[] items = page.ItemsOf("items");
            if (items.Length > 0 && rows.Count > 0 && RepeatsStart(items, rows))
            {
                break;
            }

            rows.AddRange(items);
            double limit = page.FieldOrNull("meta")?.NumberOrNull("limit") ?? UsualPageRows;
            if (items.Length == 0 || items.Length < limit)
            {
                return rows.FindAll(row => IsOf(measure, row));
            }
        }

        throw new SourceException("its pages have no end");
    }

    private static bool RepeatsStart(JsonElement[] page, List<JsonElement> earlier) =>
        JsonElement.DeepEquals(page[0], earlier[0]);

    /// <summary>A row names its measure by an address, or by an object that holds one.</summary>
    private static bool IsOf(string measure, JsonElement row)
    {
        string? address = row.TextOrNull("measure") ?? row.FieldOrNull("measure")?.TextOrNull("@id");
        return address is null || address.Split('/')[^1] == measure;
    }

    /// <summary>A row may hold two values. Nothing says which is right.</summary>
    private static double? ValueOf(JsonElement row)
    {
        double?[] values = [.. row.ItemsOrNone("value").Select(value => value.AsNumberOrNull()).Distinct()];
        bool isUnfit = QualityCodes.IsBad(row.TextOrNull("quality") ?? "");
        return values.Length == 1 && !isUnfit ? values[0] : null;
    }
}
