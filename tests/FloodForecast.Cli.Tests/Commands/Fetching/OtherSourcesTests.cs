using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Sources;
using FloodForecast.Service;

namespace FloodForecast.Cli.Tests.Commands.Fetching;

/// <summary>Sources that keep little, have an archive apart, or are a plain file.</summary>
public sealed class OtherSourcesTests : IDisposable
{
    private static readonly string Yesterday = (TimeProvider.System.Now() - Duration.FromDays(1)).Iso();

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_service_that_keeps_a_month_is_asked_for_no_more_and_the_user_is_told()
    {
        const string Stations = """
            [{"uuid":"a6ee","shortname":"KÖLN","timeseries":[{"shortname":"W","unit":"cm",
              "characteristicValues":[{"shortname":"MHW","unit":"cm","value":725}]}]}]
            """;
        string readings = $$"""[{"timestamp":"{{Yesterday}}","value":412}]""";
        using var server = new StandInServer(request => new(request.Path == "/stations.json" ? Stations : readings));

        Outcome outcome = await InitAsync($"pegelonline:KÖLN --url {server.Url}");

        Assert.Contains("keeps only its last 31 days", outcome.Error);
        Assert.Contains("no warning levels: MHW at 7.25 m", outcome.Out);

        // The station is described, its unit is confirmed, and one request reads the month.
        Assert.Equal(3, server.Requests.Length);
        Assert.Equal($"time,pegelonline-KÖLN_stage_m\n{Yesterday},4.12\n", History("pegelonline-KÖLN"));
    }

    [Fact]
    public async Task Where_the_archive_refuses_a_station_its_recent_readings_are_taken_with_a_warning()
    {
        string recent = $$$"""
            {"features":[{"properties":
              {"STATION_NUMBER":"05BH004","STATION_NAME":"BOW","DATETIME":"{{{Yesterday}}}","LEVEL":1.5}}]}
            """;
        using var server = new StandInServer(request => request.Path.Contains("/old/") ? new("", 404) : new(recent));

        Outcome outcome = await InitAsync(
            $"geomet:05BH004 --url {server.Url} --set geomet.history_url={server.Url}/old"
        );

        Assert.Contains(
            "lacks older readings, since the service's archive failed: it answered HTTP 404",
            outcome.Error
        );
        Assert.Single(server.Requests, request => request.Path.Contains("/old/"));
        Assert.Equal($"time,geomet-05BH004_stage_m\n{Yesterday},1.5\n", History("geomet-05BH004"));
    }

    [Fact]
    public async Task The_daemon_is_to_read_a_web_address_as_it_was_fetched()
    {
        using var server = new StandInServer(_ => new("date;weir\n01.02.2024 01:00;1,250\n01.02.2024 02:00;1,300\n"));
        const string Flags = "--from 2024-01-01 --unit mm --time-zone +01:00 --date-order dmy --decimal comma";

        await InitAsync($"{server.Url}/weir.csv {Flags} --encoding windows-1252");

        Station station = new ConfigurationFile(_scratch["river.yaml"]).Load().Sources.Stations["weir"];
        Assert.Equal(("mm", "UTC+01", ','), (station.Unit, station.Zone?.Id, station.DecimalMark));
        Assert.Equal(("DayFirst", 1252), ($"{station.DateOrder}", station.Encoding?.CodePage));
        Assert.Contains("2024-02-01T00:00:00Z,0.00125\n", History("weir"));
    }

    private string History(string station) => File.ReadAllText(_scratch[$"history/{station}.csv"]);

    private Task<Outcome> InitAsync(string words) =>
        Outcome.SuccessAsync($"init {words} --output {_scratch["river.yaml"]}");
}
