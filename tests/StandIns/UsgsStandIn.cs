using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using NodaTime.Text;

namespace FloodForecast.Testing;

/// <summary>
/// The USGS's OGC API on loopback. It pages by cursor and gives rows out of order. Setting a value again revises it,
/// and its <see cref="Server"/> throttles and fails.
/// </summary>
internal sealed class UsgsStandIn : IDisposable
{
    public const string Stage = "00065";
    public const string Discharge = "00060";
    public const string Rain = "00045";

    private const int DefaultPageRows = 10;

    private readonly ConcurrentDictionary<string, string> _names = [];
    private readonly ConcurrentQueue<Series> _series = [];

    public UsgsStandIn() => Server = new StandInServer(Answer);

    public StandInServer Server { get; }

    /// <summary>The value for <c>sources.usgs.url</c>.</summary>
    public string Url => $"{Server.Url}/ogcapi/v1";

    /// <summary>The most rows on a page, whatever is asked for.</summary>
    public int MostPageRows { get; set; } = 10_000;

    /// <summary>Adds a series, and its site if that is new.</summary>
    public Series Add(string site, string parameter = Stage, string? name = null, bool isPrimary = true)
    {
        _names.TryAdd($"USGS-{site}", name ?? $"RIVER AT {site}");
        var series = new Series($"series{_series.Count}", $"USGS-{site}", parameter, isPrimary);
        _series.Enqueue(series);
        return series;
    }

    public void Dispose() => Server.Dispose();

    private static StandInReply Json(object body, int status = 200) => new(JsonSerializer.Serialize(body), status);

    private static StandInReply Error(int status, string description) =>
        Json(new { code = status, description }, status);

    private static string Written(Instant time) => InstantPattern.General.Format(time).Replace("Z", "+00:00");

    private static Instant Parsed(string time, Instant open) =>
        time == ".." ? open : InstantPattern.ExtendedIso.Parse(time).Value;

    private static object Metadata(Series series) =>
        new
        {
            id = series.Id,
            monitoring_location_id = series.Site,
            parameter_code = series.Parameter,
            unit_of_measure = series.Unit,
            computation_period_identifier = "Points",
            primary = series.IsPrimary ? "Primary" : null,
            begin = series.Rows.IsEmpty ? null : Written(series.Rows.Keys.Min()),
            end = series.Rows.IsEmpty ? null : Written(series.Rows.Keys.Max()),
        };

    private static object Row(Series series, Instant time, (double? Value, string? Qualifier) row) =>
        new
        {
            time_series_id = series.Id,
            monitoring_location_id = series.Site,
            parameter_code = series.Parameter,
            time = Written(time),
            value = row.Value?.ToString(CultureInfo.InvariantCulture),
            unit_of_measure = series.Unit,
            approval_status = "Provisional",
            qualifier = row.Qualifier is null ? null : new[] { row.Qualifier },
        };

    private StandInReply Answer(StandInRequest request) =>
        request.Path.Split('/') switch
        {
            [.., "monitoring-locations", "items", var site] => Location(site),
            [.., "time-series-metadata", "items"] => Page(request, Asked(request).Select(Metadata)),
            [.., "continuous", "items"] => Continuous(request),
            _ => Error(404, "Not found"),
        };

    private StandInReply Location(string site)
    {
        if (!_names.TryGetValue(site, out string? name))
        {
            return Error(404, "identifier not found");
        }

        var properties = new
        {
            monitoring_location_name = name,
            time_zone_abbreviation = "EST",
            uses_daylight_savings = "Y",
        };
        double[] coordinates = [-84.3, 33.9];
        return Json(
            new
            {
                id = site,
                properties,
                geometry = new { coordinates },
            }
        );
    }

    private IEnumerable<Series> Asked(StandInRequest request) =>
        _series.Where(series =>
            request.Query["monitoring_location_id"].Split(',').Contains(series.Site)
            && request.Query["parameter_code"].Split(',').Contains(series.Parameter)
        );

    private StandInReply Continuous(StandInRequest request)
    {
        string[] span = request.Query["time"].Split('/');
        Instant from = Parsed(span[0], Instant.MinValue);
        Instant until = Parsed(span[1], Instant.MaxValue);
        if (span[1] != ".." && until - from > Duration.FromDays(3 * 366))
        {
            return Error(400, "The time range must be at most three years");
        }

        // The real service orders rows by their random ids.
        const int Prime = 7919;
        IEnumerable<object> rows = Asked(request)
            .SelectMany(series => series.Rows, (series, row) => (Series: series, Time: row.Key, row.Value))
            .Where(row => row.Time >= from && row.Time <= until)
            .OrderBy(row => (row.Time.ToUnixTimeSeconds() % Prime, row.Time))
            .Select(row => Row(row.Series, row.Time, row.Value));
        return Page(request, rows);
    }

    private StandInReply Page(StandInRequest request, IEnumerable<object> rows)
    {
        int limit = Math.Min(Number("limit", DefaultPageRows), MostPageRows);
        int cursor = Number("cursor", 0);
        object[] rest = [.. rows.Skip(cursor).Take(limit + 1)];
        IEnumerable<string> kept = request
            .Query.Where(pair => pair.Key != "cursor")
            .Select(pair => $"{pair.Key}={Uri.EscapeDataString(pair.Value)}");
        string href = $"{Server.Url}{request.Path}?cursor={cursor + limit}&{string.Join('&', kept)}";
        object[] links = rest.Length > limit ? [new { rel = "next", href }] : [];
        return Json(new { features = rest.Take(limit).Select(properties => new { properties }), links });

        int Number(string name, int usual) =>
            request.Query.TryGetValue(name, out string? text) ? int.Parse(text, CultureInfo.InvariantCulture) : usual;
    }

    internal sealed record Series(string Id, string Site, string Parameter, bool IsPrimary)
    {
        public ConcurrentDictionary<Instant, (double? Value, string? Qualifier)> Rows { get; } = [];

        public string Unit =>
            Parameter switch
            {
                Stage => "ft",
                Discharge => "ft^3/s",
                _ => "in",
            };

        /// <summary>Publishes or revises a value, in the series' own unit.</summary>
        public void Set(Instant time, double? value, string? qualifier = null) => Rows[time] = (value, qualifier);
    }
}
