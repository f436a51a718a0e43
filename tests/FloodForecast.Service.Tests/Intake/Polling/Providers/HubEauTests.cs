using System.Text.Json.Nodes;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed class HubEauTests : IDisposable
{
    internal const string Listed = """
        {"data": [{"code_station": "K447001001", "libelle_station": "La Loire à Blois",
                   "latitude_station": 47.58, "longitude_station": 1.33}]}
        """;

    private const string Blois = "hubeau:K447001001";

    private readonly ProviderTrial _trial = new("2026-08-27T12:00:00Z");

    public HubEauTests() => _trial.On("/referentiel/stations", Listed);

    public void Dispose() => _trial.Dispose();

    [Fact]
    public async Task Millimetres_come_through_partial_replies_and_a_doubtful_row_is_unfit()
    {
        string first = Recorded("hubeau-observations-H.json");
        JsonNode last = JsonNode.Parse(first)!;
        last["next"] = null;
        last["data"]![0]!["date_obs"] = "2026-08-27T09:00:00Z";
        last["data"]![0]!["code_qualification_obs"] = 12;
        _trial.On("/observations_tr", asked => asked.Query.ContainsKey("cursor") ? new($"{last}") : new(first, 206));

        SeriesReadings found = await _trial.ReadAsync(Blois);

        Assert.Equal([new(At("2026-08-27T08:00:00Z"), -1.232)], found.Readings);
        Assert.Equal([At("2026-08-27T09:00:00Z")], found.Unfit);
        Assert.Equal("2026-08-20T12:00:00Z", _trial.Server.Requests[1].Query["date_debut_obs"]);
        Assert.EndsWith("MA==", _trial.LastQuery["cursor"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Litres_become_cubic_metres_and_the_sites_own_row_is_left_out()
    {
        JsonNode reply = JsonNode.Parse(Recorded("hubeau-observations-Q-site-doubled.json"))!;
        reply["next"] = null;
        reply["data"]![1]!["resultat_obs"] = 99_000;
        _trial.On("/observations_tr", $"{reply}");

        Assert.Equal([47.8], Values(await _trial.ReadAsync(Blois, Measure.Discharge)));
    }

    [Fact]
    public async Task A_description_has_only_what_the_station_reports()
    {
        _trial.On("/observations_tr", Recorded("hubeau-observations-Q-site-doubled.json"), 206);

        StationDescription about = await _trial.DescribeAsync(Blois);

        Assert.Equal(Measure.Discharge, Assert.Single(about.Series).Measure);
        Assert.Equal(("La Loire à Blois", (47.58, 1.33)), (about.Name, about.Position!.Value));
    }

    [Fact]
    public async Task No_start_is_more_than_a_month_ago_even_after_February()
    {
        using var march = new ProviderTrial("2026-03-10T00:00:00Z");
        march.On("/referentiel/stations", Listed);
        march.On("/observations_tr", """{"count": 0, "data": []}""");

        await march.ReadAsync(Blois, days: 30);

        Assert.Equal("2026-02-10T02:00:00Z", march.LastQuery["date_debut_obs"]);
    }

    [Fact]
    public async Task A_sites_code_and_an_unknown_station_are_refused()
    {
        var site = Assert.Throws<FormatException>(() => KnownProviders.ParseStation("hubeau:K4470010"));

        Assert.Contains("K447001001", site.Message);
        Assert.Contains("unknown", await FailureOf(_trial.ReadAsync("hubeau:K447001002")));
    }
}
