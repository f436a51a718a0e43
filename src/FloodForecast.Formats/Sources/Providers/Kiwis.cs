using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>A KISTERS KiWIS server. A station is named by its number, and a series by its <c>ts_id</c>.</summary>
internal sealed class Kiwis(KiwisHost host) : StationProvider
{
    private const string TokenUrl = "token_url";
    private const string Datasource = "datasource";
    private const string UnfitCodes = "unfit_codes";
    private const string RainEndsAfter = "rain_ends_after";

    private static readonly string[] MissingCodes = ["255", "-1"];

    public override string Key => host.Key;

    public override string Name => host.Name;

    public override string Credit => host.Credit;

    public override string? Terms => host.Terms;

    public override string? Url => host.Url;

    public override IReadOnlyDictionary<string, string> OtherUrls =>
        host.TokenUrl is null ? base.OtherUrls : new Dictionary<string, string> { [TokenUrl] = host.TokenUrl };

    public override string? TokenUrlKey => host.TokenUrl is null ? null : TokenUrl;

    public override IReadOnlyList<string> OptionKeys => [Datasource, UnfitCodes, RainEndsAfter];

    public override string ExampleId => host.ExampleId;

    public override Duration Lateness => host.Lateness;

    /// <summary>It has no pages. Even at one value a minute, this stays under its limit of about 250,000.</summary>
    public override Duration LongestSpan => Duration.FromDays(120);

    private string UnknownStamp =>
        $"the service does not say how rain is stamped. Set '{RainEndsAfter}' for {Key} to 0m if that is at the end "
        + "of each interval, or to the interval's length if it is at the start";

    /// <summary>A server that offers keys has a daily allowance for callers without one.</summary>
    public override RateLimit Limit(bool hasKey) => TakesKey && !hasKey ? RateLimit.Hourly(200) : base.Limit(hasKey);

    public override string CheckedId(string written) =>
        written.AsSpan().ContainsAny('*', ',')
            ? throw new FormatException($"{written.Quoted()} would name several stations. Give one station's number")
            : written;

    public override string CheckedOption(string key, string text)
    {
        if (key == RainEndsAfter)
        {
            Quantities.Span(text).Within(Duration.Zero, Duration.FromDays(1));
            return text;
        }

        foreach (string number in key == UnfitCodes ? CodesIn(text) : [text])
        {
            Quantities.Whole(number, least: -1, most: short.MaxValue);
        }

        return text;
    }

    public override async Task<StationDescription> DescribeAsync(
        IWebService web,
        Station station,
        CancellationToken stop
    )
    {
        JsonElement about = (await ListAsync(web, "getStationList", station, stop))[0];
        IReadOnlyList<StationSeries> all = await ListSeriesAsync(web, [station], stop);
        StationSeries[] ofRiver = [.. all.Where(series => series.Measure != Measure.Rain)];
        bool leavesOutRain = RainShift(web.Settings) is null && ofRiver.Length > 0 && ofRiver.Length < all.Count;
        return new StationDescription(about.TextOf("station_name"), leavesOutRain ? ofRiver : all)
        {
            Notes = leavesOutRain ? [$"Its rain is left out, since {UnknownStamp}."] : [],
            Position = about.PositionOrNull("station_latitude", "station_longitude"),
        };
    }

    public override async Task<IReadOnlyList<StationSeries>> ListSeriesAsync(
        IWebService web,
        IReadOnlyList<Station> stations,
        CancellationToken stop
    )
    {
        Station station = stations.Single();
        var catalogue = new KiwisCatalogue(host, station, await ListAsync(web, "getTimeseriesList", station, stop));
        StationSeries[] listed = catalogue.Series();
        return station.Series is not null && listed.Length > 1 ? await FittingItsUnitAsync(web, listed, stop) : listed;
    }

    public override async Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        StationSeries series = query.Only;
        Duration shift =
            series.Measure == Measure.Rain
                ? RainShift(web.Settings) ?? throw SourceException.OfStation(UnknownStamp)
                : Duration.Zero;
        JsonElement[] tables = await AskAsync(
            web,
            "getTimeseriesValues",
            [
                ("ts_id", series.Id),
                ("from", (query.From - shift).WithZeroOffset()),
                ("to", query.Until.WithZeroOffset()),
                ("returnfields", "Timestamp,Value,Quality Code"),
                ("metadata", "true"),
            ],
            stop
        );
        if (tables.Where(table => IsOf(series, table)).ToArray() is not [var own])
        {
            throw new FormatException($"it does not hold the series {series.Id}");
        }

        string unit = own.TextOrNull("ts_unitsymbol") ?? series.Unit ?? throw new FormatException("it names no unit");
        string[] unfit = UnfitCodesOf(web.Settings);
        foreach (JsonElement row in Named(own.TextOf("columns").Split(','), own.Field("data").AsList()))
        {
            double? value = unfit.Contains(row.TextOrNull("Quality Code")) ? null : row.NumberOrNull("Value");
            query.Add(series, row.Field("Timestamp").AsTimeWithOffset() + shift, value, unit);
        }
    }

    private static string[] CodesIn(string text) => text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);

    private static bool IsOf(StationSeries series, JsonElement table) =>
        table.TextOrNull("ts_id") is { } id ? id == series.Id : table.TextOrNull("station_no") == series.Station.Id;

    /// <summary>Makes an object of each row, since the order of the columns varies.</summary>
    private static IEnumerable<JsonElement> Named(string[] headings, IEnumerable<JsonElement> rows)
    {
        foreach (JsonElement[] cells in rows.Select(row => row.AsList()))
        {
            if (cells.Length != headings.Length)
            {
                throw new FormatException("a row does not have one cell for each column");
            }

            yield return JsonSerializer.SerializeToElement(headings.Zip(cells).ToDictionary());
        }
    }

    /// <summary>Asks for a list whose first row is its heading. The result is never empty.</summary>
    private async Task<JsonElement[]> ListAsync(IWebService web, string list, Station station, CancellationToken stop)
    {
        JsonElement[] rows = await AskAsync(web, list, [("station_no", station.Id)], stop);
        string[] headings = rows.Length > 1 ? [.. rows[0].AsList().Select(heading => heading.ToString())] : [];
        JsonElement[] own =
        [
            .. Named(headings, rows.Skip(1))
                .Where(row => row.TextOf("station_no").Equals(station.Id, StringComparison.OrdinalIgnoreCase)),
        ];
        return own.Length > 0 ? own : throw SourceException.Unknown(station);
    }

    /// <summary>Asks for a series' last value, whose unit shows which of some measures it can be of.</summary>
    private async Task<StationSeries[]> FittingItsUnitAsync(
        IWebService web,
        StationSeries[] offered,
        CancellationToken stop
    )
    {
        (string, string)[] query = [("ts_id", offered[0].Id), ("metadata", "true")];
        JsonElement[] tables = await AskAsync(web, "getTimeseriesValues", query, stop);
        string unit = Units.Plain(tables.FirstOrDefault().TextOf("ts_unitsymbol"));
        return [.. offered.Where(series => ReplyUnits.Of(series.Measure).ContainsKey(unit))];
    }

    private async Task<JsonElement[]> AskAsync(
        IWebService web,
        string request,
        (string, string)[] query,
        CancellationToken stop
    )
    {
        (string, string)[] common =
        [
            ("service", "kisters"),
            ("type", "queryServices"),
            ("datasource", web.Settings.Options.GetValueOrDefault(Datasource, host.Datasource)),
            ("format", "json"),
            ("request", request),
        ];
        SourceReply reply = await web.GetAsync(new SourceRequest("", [.. common, .. query]), stop);
        return reply.Json.TextOrNull("message") is { } error
            ? throw SourceException.OfStation($"it answered {error.Quoted()}")
            : reply.Json.AsList();
    }

    private string[] UnfitCodesOf(SourceSettings settings)
    {
        string codes = settings.Options.GetValueOrDefault(UnfitCodes) ?? host.SuspectCode ?? "";
        return [.. MissingCodes, .. CodesIn(codes)];
    }

    /// <summary>The time from a rain value's stamp to the end of its interval, which each agency chooses.</summary>
    /// <returns>Null if it is not known.</returns>
    private Duration? RainShift(SourceSettings settings)
    {
        if (settings.Options.TryGetValue(RainEndsAfter, out string? written))
        {
            return Quantities.Span(written);
        }

        return host.StampsRainAtEnd ? Duration.Zero : null;
    }
}
