using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.History.Dialects;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>The U.S. Geological Survey's Water Data OGC API, version 1.</summary>
internal sealed class Usgs : StationProvider
{
    /// <summary>The most that a page may hold. With no limit named, it holds ten.</summary>
    private const string PageRows = "10000";

    /// <summary>What the Survey's older services wrote for a missing value.</summary>
    private const double NoValue = -999_999;

    private const string Agency = "USGS-";

    private static readonly Dictionary<string, Measure> MeasuresByCode = new()
    {
        ["00065"] = Measure.Stage,
        ["00060"] = Measure.Discharge,
        ["00045"] = Measure.Rain,
    };

    /// <summary>By a site's standard time, and whether it keeps daylight saving.</summary>
    private static readonly Dictionary<string, string> ZonesByClock = new()
    {
        ["EST Y"] = "America/New_York",
        ["CST Y"] = "America/Chicago",
        ["MST Y"] = "America/Denver",
        ["MST N"] = "America/Phoenix",
        ["PST Y"] = "America/Los_Angeles",
        ["AKST Y"] = "America/Anchorage",
        ["HST N"] = "Pacific/Honolulu",
        ["AST N"] = "America/Puerto_Rico",
    };

    public override string Key => "usgs";

    public override string Name => "USGS";

    public override string Credit => "Data from the U.S. Geological Survey. Recent values are provisional.";

    public override string Url => "https://api.waterdata.usgs.gov/ogcapi/v1";

    public override string ExampleId => "02335450";

    public override bool IsInFeet => true;

    public override string KeyHeader => "X-Api-Key";

    /// <summary>It refuses more than three years.</summary>
    public override Duration LongestSpan => Duration.FromDays(365);

    /// <summary>As many as keep an address well under the 2,000 characters that every proxy takes.</summary>
    public override int MostStations => 100;

    public override RateLimit Limit(bool hasKey) => RateLimit.Hourly(hasKey ? 1000 : 50);

    public override string CheckedId(string written)
    {
        string number = written.StartsWith(Agency, StringComparison.OrdinalIgnoreCase)
            ? written[Agency.Length..]
            : written;
        return number.Length is >= 8 and <= 15 && number.All(char.IsAsciiDigit)
            ? number
            : throw new FormatException(
                $"{written.Quoted()} is not a USGS site number, which has 8 to 15 digits. Keep any 0 at its start"
            );
    }

    public override async Task<StationDescription> DescribeAsync(
        IWebService web,
        Station station,
        CancellationToken stop
    )
    {
        var request = new SourceRequest($"collections/monitoring-locations/items/{Agency}{station.Id}", ("f", "json"));
        JsonElement reply = (await web.GetAsync(request, stop)).Json;
        JsonElement site = reply.ItemsOrNone("features").FirstOrDefault(reply);
        JsonElement about = site.Field("properties");
        string clock = $"{about.TextOrNull("time_zone_abbreviation")} {about.TextOrNull("uses_daylight_savings")}";
        IReadOnlyList<StationSeries> series = await ListSeriesAsync(web, [station], stop);
        var description = new StationDescription(about.TextOf("monitoring_location_name"), series)
        {
            Position = site.FieldOrNull("geometry")?.ItemsOrNone("coordinates") is [var east, var north, ..]
                ? (north.GetDouble(), east.GetDouble())
                : null,
            Zone = ZonesByClock.TryGetValue(clock, out string? zone) ? DateTimeZoneProviders.Tzdb[zone] : null,
        };
        return await Nwps.Service.WithLevelsAsync(web, station, description, stop);
    }

    public override async Task<IReadOnlyList<StationSeries>> ListSeriesAsync(
        IWebService web,
        IReadOnlyList<Station> stations,
        CancellationToken stop
    )
    {
        SourceRequest request = Items("time-series-metadata", stations, string.Join(',', MeasuresByCode.Keys));
        List<(StationSeries Series, bool IsPrimary)> found = [];
        await foreach (JsonElement feature in web.FeaturesAsync(request, stop))
        {
            JsonElement about = feature.Field("properties");
            bool isContinuous = about.TextOrNull("computation_period_identifier") is null or "Points";
            if (isContinuous && MeasuresByCode.ContainsKey(about.TextOf("parameter_code")))
            {
                bool isPrimary = about.TextOrNull("primary") == "Primary";
                IEnumerable<Station> owners = stations.Where(station => IsOf(station, about));
                found.AddRange(owners.Select(station => (SeriesOf(station, feature), isPrimary)));
            }
        }

        // Two sensors at one site may read feet apart, so the choice must be the same each time it is made.
        return
        [
            .. found
                .OrderByDescending(one => one.IsPrimary)
                .ThenBy(one => HasEnded(one.Series, web.Now))
                .ThenBy(one => one.Series.Id, StringComparer.Ordinal)
                .Select(one => one.Series),
        ];
    }

    public override async Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        string code = MeasuresByCode.First(pair => pair.Value == query.Measure).Key;
        SourceRequest request = Items("continuous", query.Series.Select(series => series.Station), code);
        request = request with { Query = [.. request.Query, ("time", $"{query.From.Iso()}/{query.Until.Iso()}")] };
        ILookup<string, StationSeries> wanted = query.Series.ToLookup(series => series.Id);
        await foreach (JsonElement feature in web.FeaturesAsync(request, stop))
        {
            JsonElement row = feature.Field("properties");
            foreach (StationSeries series in wanted[row.TextOf("time_series_id")])
            {
                query.Add(series, row.TimeOf("time"), ValueOf(row), row.TextOrNull("unit_of_measure") ?? series.Unit!);
            }
        }
    }

    private static SourceRequest Items(string collection, IEnumerable<Station> stations, string codes) =>
        new(
            $"collections/{collection}/items",
            ("f", "json"),
            ("monitoring_location_id", string.Join(',', stations.Select(station => Agency + station.Id).Distinct())),
            ("parameter_code", codes),
            ("limit", PageRows)
        );

    private static bool IsOf(Station station, JsonElement about) =>
        about.TextOf("monitoring_location_id") == Agency + station.Id;

    private static bool HasEnded(StationSeries series, Instant now) => now - series.Ends > Duration.FromDays(30);

    private static StationSeries SeriesOf(Station station, JsonElement feature)
    {
        JsonElement about = feature.Field("properties");
        string id = about.TextOrNull("id") ?? feature.TextOf("id");
        return new StationSeries(station, MeasuresByCode[about.TextOf("parameter_code")], id)
        {
            Unit = about.TextOrNull("unit_of_measure") ?? "",
            Label = about.TextOrNull("sublocation_identifier") ?? about.TextOrNull("web_description"),
            Begins = about.TimeOrNull("begin_utc") ?? about.TimeOrNull("begin"),
            Ends = about.TimeOrNull("end_utc") ?? about.TimeOrNull("end"),
        };
    }

    private static double? ValueOf(JsonElement row)
    {
        string qualifiers = row.FieldOrNull("qualifier")?.ToString() ?? "";
        bool isFaulty = UsgsCodes.IsFault(qualifiers) || IsSpeltOutFault(qualifiers);
        double? value = isFaulty ? null : row.NumberOrNull("value");
        return value == NoValue ? null : value;
    }

    private static bool IsSpeltOutFault(string qualifiers) =>
        qualifiers.Contains("EQUIP", StringComparison.OrdinalIgnoreCase)
        || qualifiers.Contains("MAINT", StringComparison.OrdinalIgnoreCase);
}
