using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>England's Environment Agency: flood-monitoring for recent readings, and its archive before.</summary>
internal sealed class EnvironmentAgency : StationProvider
{
    public const string Stage = "Stage";
    public const string DownstreamStage = "Downstream Stage";

    /// <summary>The kinds of level that are a river's or the sea's, with the preferred one first.</summary>
    private static readonly string[] LevelKinds = [Stage, "Tidal Level", "Height", "", DownstreamStage];

    private static readonly (string Name, string Route)[] MarkRoutes =
    [
        ("top of the usual range", "typicalRangeHigh"),
        ("highest on record", "maxOnRecord.value"),
    ];

    /// <summary>Flood-monitoring keeps about four weeks.</summary>
    private static readonly Duration RecentSpan = Duration.FromDays(27);

    /// <summary>A measure that has been silent for so long has been replaced.</summary>
    private static readonly Duration Abandoned = Duration.FromDays(30);

    public override string Key => "ea";

    public override string Name => "the Environment Agency";

    public override string Credit =>
        "This uses Environment Agency flood and river level data from the real-time data API (Beta), "
        + "under the Open Government Licence v3.0.";

    public override string Url => "https://environment.data.gov.uk";

    public override string ExampleId => "1491TH";

    public override Duration? KeepsLive => RecentSpan - Duration.FromDays(1);

    public override Duration LongestSpan => Duration.FromDays(365);

    /// <summary>While the river is calm, a gauge may upload only once a day.</summary>
    public override Duration Lateness => Duration.FromHours(26);

    /// <summary>Each period of a level's history takes five requests, since its zero is checked.</summary>
    public override RateLimit Limit(bool hasKey) => new(120, Duration.FromMinutes(1));

    public override string CheckedId(string written) =>
        written.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? written
            : throw new FormatException($"{written.Quoted()} is not a station's reference, such as {ExampleId}");

    public override async Task<StationDescription> DescribeAsync(
        IWebService web,
        Station station,
        CancellationToken stop
    )
    {
        SourceReply reply = await web.GetAsync(new SourceRequest($"flood-monitoring/id/stations/{station.Id}"), stop);
        if (reply.Json.ItemsOf("items") is not [var about, ..])
        {
            throw SourceException.Unknown(station);
        }

        StationSeries[] series = SeriesOf(station, about, web.Now);
        string name = First(about, "label") ?? station.Id;
        return new StationDescription(First(about, "riverName") is { } river ? $"{river} at {name}" : name, series)
        {
            Position = about.PositionOrNull("lat", "long"),
            Zone = DateTimeZoneProviders.Tzdb["Europe/London"],
            Marks = [.. MarksOf(about, series.FirstOrDefault(one => IsChosenStage(one, station)))],
        };
    }

    public override async Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        Instant recentFrom = web.Now - RecentSpan;
        if (query.From >= recentFrom)
        {
            await EnvironmentAgencyReadings.ReadLiveAsync(web, query, stop);
            return;
        }

        var recent = new ReadingsQuery(query.Series, recentFrom, web.Now);
        if (query.Measure == Measure.Stage)
        {
            await EnvironmentAgencyReadings.ReadLiveAsync(web, recent, stop);
        }

        var archive = new EnvironmentAgencyArchive(web, recent);
        await archive.ReadAsync(query.Part(query.From, Instant.Min(query.Until, recentFrom)), stop);
        if (query.Until > recentFrom)
        {
            await EnvironmentAgencyReadings.ReadLiveAsync(web, query.Part(recentFrom, query.Until), stop);
        }
    }

    /// <summary>Any field may be a list at a few stations.</summary>
    private static string? First(JsonElement parent, string name) =>
        parent.ItemsOrNone(name).Select(item => item.ToString()).FirstOrDefault();

    /// <summary>A silent measure never gives way to one of another kind, which would be another water level.</summary>
    private static StationSeries[] SeriesOf(Station station, JsonElement about, Instant now) =>
        [
            .. about
                .ItemsOrNone("measures")
                .Select(measure => SeriesOrNull(station, measure))
                .OfType<StationSeries>()
                .OrderBy(series => series.Measure)
                .ThenBy(series => series.Measure == Measure.Stage ? Array.IndexOf(LevelKinds, series.Label) : 0)
                .ThenBy(series => series.Ends is null || now - series.Ends > Abandoned)
                .ThenByDescending(series => series.Unit == "mASD")
                .ThenByDescending(series => series.Id.Contains("-15_min-", StringComparison.Ordinal))
                .ThenBy(series => series.Id, StringComparer.Ordinal),
        ];

    private static StationSeries? SeriesOrNull(Station station, JsonElement measure)
    {
        string kind = First(measure, "qualifier") ?? "";
        string[] units = [.. measure.ItemsOrNone("unitName").Select(unit => unit.ToString()).Distinct()];
        if (units is not [var unit] || MeasureOf(measure, kind, unit) is not { } measured)
        {
            return null;
        }

        return new StationSeries(station, measured, measure.TextOf("@id").Split('/')[^1])
        {
            Unit = unit,
            Label = kind,
            Ends = measure.FieldOrNull("latestReading")?.TimeOrNull("dateTime"),
        };
    }

    /// <summary>A level in mBDAT is counted downwards, and a "flow" may be a speed.</summary>
    private static Measure? MeasureOf(JsonElement measure, string kind, string unit) =>
        First(measure, "parameter") switch
        {
            "level" when LevelKinds.Contains(kind) && unit != "mBDAT" && Units.Length.ContainsKey(unit) =>
                Measure.Stage,
            "flow" when kind != "Speed" && Units.Discharge.ContainsKey(unit) => Measure.Discharge,
            "rainfall" when unit == "mm" && First(measure, "valueType") is null or "total" => Measure.Rain,
            _ => null,
        };

    private static bool IsChosenStage(StationSeries series, Station station) =>
        series.Measure == Measure.Stage
        && series.Id.Equals(station.Series ?? series.Id, StringComparison.OrdinalIgnoreCase);

    /// <summary>These are statistics. The agency publishes no warning levels here.</summary>
    private static IEnumerable<Level> MarksOf(JsonElement about, StationSeries? stage)
    {
        if (stage is not { Unit: "mASD" or "m", Label: Stage or DownstreamStage })
        {
            yield break;
        }

        string scale = stage.Label == Stage ? "stageScale" : "downstageScale";
        foreach ((string name, string route) in MarkRoutes)
        {
            if (JsonRoute.Parse($"{scale}.{route}").Find(about) is { ValueKind: JsonValueKind.Number } height)
            {
                yield return new Level(name, height.GetDouble());
            }
        }
    }
}
