using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>Hub'Eau's hydrometry, version 2, for France.</summary>
internal sealed class HubEau : StationProvider
{
    private const int StationCodeLength = 10;
    private const int SiteCodeLength = 8;
    private const string PageRows = "20000";
    private const string Doubtful = "12";

    /// <summary>Its clock and ours may differ, and it refuses a start that is too old.</summary>
    private static readonly Duration ClockMargin = Duration.FromHours(2);

    public override string Key => "hubeau";

    public override string Name => "Hub'Eau";

    public override string Credit => "Data from Hub'Eau and Vigicrues, under the Etalab Open Licence.";

    public override string Url => "https://hubeau.eaufrance.fr/api/v2/hydrometrie";

    public override string ExampleId => "K447001001";

    public override Duration? Keeps => Duration.FromDays(30);

    public override string CheckedId(string written)
    {
        string code = written.ToUpperInvariant();
        bool isCode = code.All(char.IsAsciiLetterOrDigit);
        if (isCode && code.Length == SiteCodeLength)
        {
            throw new FormatException(
                $"{written.Quoted()} is a site, whose stations may each have their own zero. "
                    + $"Give a station's code, which has two more digits, as in {code}01"
            );
        }

        return isCode && code.Length == StationCodeLength
            ? code
            : throw new FormatException($"{written.Quoted()} is not a station's code, such as {ExampleId}");
    }

    public override async Task<StationDescription> DescribeAsync(
        IWebService web,
        Station station,
        CancellationToken stop
    )
    {
        JsonElement about = await FindAsync(web, station, stop);
        List<StationSeries> reporting = [];
        foreach (StationSeries series in PossibleSeries(station))
        {
            SourceReply newest = await web.GetAsync(Observations(series, ("size", "1")), stop);
            if (newest.Json.ItemsOf("data").Any(row => IsOf(series, row)))
            {
                reporting.Add(series);
            }
        }

        return new StationDescription(about.TextOf("libelle_station"), reporting)
        {
            Position = about.PositionOrNull("latitude_station", "longitude_station"),
            Notes = ["Hub'Eau keeps 30 days of readings. Older ones can be had as files from HydroPortail."],
        };
    }

    /// <summary>Its list of stations does not say what each measures.</summary>
    public override async Task<IReadOnlyList<StationSeries>> ListSeriesAsync(
        IWebService web,
        IReadOnlyList<Station> stations,
        CancellationToken stop
    )
    {
        await FindAsync(web, stations.Single(), stop);
        return PossibleSeries(stations.Single());
    }

    public override async Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        Instant from = Instant.Max(query.From, OldestStart(web.Now));
        if (from > query.Until)
        {
            return;
        }

        StationSeries series = query.Only;
        SourceRequest request = Observations(
            series,
            ("date_debut_obs", from.WithZ()),
            ("date_fin_obs", query.Until.WithZ()),
            ("sort", "asc"),
            ("size", PageRows)
        );
        await foreach (JsonElement row in web.RowsAsync(request, page => page.ItemsOf("data"), NextLink, stop))
        {
            if (IsOf(series, row))
            {
                bool isDoubtful = row.TextOrNull("code_qualification_obs") == Doubtful;
                double? value = isDoubtful ? null : row.NumberOrNull("resultat_obs");
                query.Add(series, row.TimeOf("date_obs"), value, series.Unit!);
            }
        }
    }

    private static string? NextLink(JsonElement page) => page.TextOrNull("next");

    /// <summary>No reply names these units.</summary>
    private static StationSeries[] PossibleSeries(Station station) =>
        [new(station, Measure.Stage, "H") { Unit = "mm" }, new(station, Measure.Discharge, "Q") { Unit = "l/s" }];

    private static SourceRequest Observations(StationSeries series, params (string, string)[] more) =>
        new("observations_tr", [("code_entite", series.Station.Id), ("grandeur_hydro", series.Id), .. more]);

    /// <summary>A discharge may come a second time as the site's, with no station.</summary>
    private static bool IsOf(StationSeries series, JsonElement row) =>
        row.TextOrNull("code_station") == series.Station.Id && row.TextOf("grandeur_hydro") == series.Id;

    private static async Task<JsonElement> FindAsync(IWebService web, Station station, CancellationToken stop)
    {
        var request = new SourceRequest("referentiel/stations", ("code_station", station.Id), ("format", "json"));
        JsonElement[] listed = (await web.GetAsync(request, stop)).Json.ItemsOf("data");
        return listed.Where(about => about.TextOf("code_station") == station.Id).ToArray() is [var found, ..]
            ? found
            : throw SourceException.Unknown(station);
    }

    /// <summary>Its limit is also given as one month, which after February is the shorter.</summary>
    private Instant OldestStart(Instant now)
    {
        Instant monthAgo = now.InUtc().LocalDateTime.PlusMonths(-1).InUtc().ToInstant();
        return Instant.Max(monthAgo, now - Keeps!.Value) + ClockMargin;
    }
}
