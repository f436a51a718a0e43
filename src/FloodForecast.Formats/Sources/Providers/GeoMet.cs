using System.Globalization;
using System.Text;
using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>Canada's gauges: GeoMet for the last month, and the Water Office for the same readings before it.</summary>
internal sealed class GeoMet : StationProvider
{
    private const string HistoryUrl = "history_url";
    private const int NumberLength = 7;
    private const string PageRows = "10000";

    /// <summary>A day of readings, which shows what a station measures.</summary>
    private const string NewestRows = "288";

    private static readonly Duration RecentSpan = Duration.FromDays(29);

    /// <summary>The Water Office's number for each of GeoMet's fields.</summary>
    private static readonly Dictionary<string, string> ParametersByField = new()
    {
        ["LEVEL"] = "46",
        ["DISCHARGE"] = "47",
    };

    public override string Key => "geomet";

    public override string Name => "GeoMet";

    public override string Credit => "Data source: Environment and Climate Change Canada. Values are provisional.";

    public override string Url => "https://api.weather.gc.ca";

    public override IReadOnlyDictionary<string, string> OtherUrls =>
        new Dictionary<string, string> { [HistoryUrl] = "https://wateroffice.ec.gc.ca/services" };

    public override string ExampleId => "05BH004";

    public override Duration? Keeps => Duration.FromDays(540);

    public override Duration? KeepsLive => RecentSpan - Duration.FromDays(1);

    /// <summary>Gauges that report by satellite are some hours behind.</summary>
    public override Duration Lateness => Duration.FromHours(6);

    public override string CheckedId(string written) =>
        written.Length == NumberLength && written.All(char.IsAsciiLetterOrDigit)
            ? written.ToUpperInvariant()
            : throw new FormatException($"{written.Quoted()} is not a station's number, such as {ExampleId}");

    public override async Task<StationDescription> DescribeAsync(
        IWebService web,
        Station station,
        CancellationToken stop
    )
    {
        JsonElement[] newest = await NewestAsync(web, station, stop);
        JsonElement[] rows = [.. newest.Select(feature => feature.Field("properties"))];
        IEnumerable<StationSeries> reporting = PossibleSeries(station)
            .Where(series => rows.Any(row => row.NumberOrNull(series.Id) is not null));
        string history = HasHistory(web)
            ? "The Water Office keeps about 18 months of readings. Ice is not flagged in them."
            : $"Only 30 days can be had, since 'sources.{Key}' has a 'url' and no '{HistoryUrl}'.";
        return new StationDescription(rows[0].TextOf("STATION_NAME"), [.. reporting])
        {
            Position = newest[0].FieldOrNull("geometry")?.ItemsOrNone("coordinates") is [var east, var north, ..]
                ? (north.GetDouble(), east.GetDouble())
                : null,
            Notes = [history],
        };
    }

    /// <summary>Discharge may be withheld under ice, so a day without it does not show that there is none.</summary>
    public override async Task<IReadOnlyList<StationSeries>> ListSeriesAsync(
        IWebService web,
        IReadOnlyList<Station> stations,
        CancellationToken stop
    )
    {
        await NewestAsync(web, stations.Single(), stop);
        return PossibleSeries(stations.Single());
    }

    public override async Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        Instant recentFrom = web.Now - RecentSpan;
        if (query.From < recentFrom && HasHistory(web))
        {
            await ReadOlderAsync(web, query.Part(query.From, Instant.Min(query.Until, recentFrom)), stop);
        }

        if (query.Until >= recentFrom)
        {
            await ReadRecentAsync(web, query, stop);
        }
    }

    private static StationSeries[] PossibleSeries(Station station) =>
        [
            new(station, Measure.Stage, "LEVEL") { Unit = "m" },
            new(station, Measure.Discharge, "DISCHARGE") { Unit = "m3/s" },
        ];

    private static SourceRequest Items(Station station, params (string, string)[] more) =>
        new("collections/hydrometric-realtime/items", [("f", "json"), ("STATION_NUMBER", station.Id), .. more]);

    private static bool IsOf(Station station, JsonElement feature) =>
        feature.Field("properties").TextOf("STATION_NUMBER") == station.Id;

    private static async Task<JsonElement[]> NewestAsync(IWebService web, Station station, CancellationToken stop)
    {
        SourceReply reply = await web.GetAsync(Items(station, ("sortby", "-DATETIME"), ("limit", NewestRows)), stop);
        JsonElement[] own = [.. reply.Json.ItemsOf("features").Where(feature => IsOf(station, feature))];
        return own.Length > 0
            ? own
            : throw SourceException.OfStation($"{station} is unknown to the service, or has sent nothing for 30 days");
    }

    private static async Task ReadRecentAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        StationSeries series = query.Only;
        SourceRequest request = Items(
            series.Station,
            ("datetime", $"{query.From.WithZ()}/{query.Until.WithZ()}"),
            ("sortby", "DATETIME"),
            ("limit", PageRows)
        );
        await foreach (JsonElement feature in web.FeaturesAsync(request, stop))
        {
            if (IsOf(series.Station, feature))
            {
                JsonElement row = feature.Field("properties");
                query.Add(series, row.TimeOf("DATETIME"), row.NumberOrNull(series.Id));
            }
        }
    }

    private static async Task ReadOlderAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        StationSeries series = query.Only;
        string parameter = ParametersByField[series.Id];
        var request = new SourceRequest(
            "real_time_data/csv/inline",
            ("stations[]", series.Station.Id),
            ("parameters[]", parameter),
            ("start_date", $"{query.From.DateAlone()} 00:00:00"),
            ("end_date", $"{query.Until.DateAlone()} 23:59:59")
        )
        {
            UrlKey = HistoryUrl,
        };
        foreach (string[] cells in RowsOf(await web.GetAsync(request, stop)))
        {
            // A cell after the value shows that the value is whole.
            if (cells is not [var station, var time, var rowParameter, var value, _, ..])
            {
                throw new FormatException($"its row {string.Join(',', cells).Quoted()} is cut short");
            }

            if (station == series.Station.Id && rowParameter == parameter)
            {
                double? number = value == "" ? null : double.Parse(value, CultureInfo.InvariantCulture);
                query.Add(series, Timestamp.Parse(time).In(DateTimeZone.Utc), number);
            }
        }
    }

    private static IEnumerable<string[]> RowsOf(SourceReply table)
    {
        const string Heading = "ID,Date,Parameter/Paramètre,Value/Valeur,";
        string text = Encoding.UTF8.GetString(table.Body).TrimStart(TextEncoding.ByteOrderMark);
        string[] lines = text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return lines is [var first, ..] && first.StartsWith(Heading, StringComparison.Ordinal)
            ? lines.Skip(1).Select(line => line.Split(','))
            : throw new FormatException("it is not the Water Office's table of readings");
    }

    private bool HasHistory(IWebService web) => web.Settings.UrlOf(this, HistoryUrl) is not null;
}
