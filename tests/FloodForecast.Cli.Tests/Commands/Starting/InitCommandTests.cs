using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Tests.Calibration.Networks;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Cli.Tests.Commands.Starting;

public sealed class InitCommandTests : IDisposable
{
    private const string Town = "usgs:02335450";
    private const string Upper = "usgs:02334430";
    private const double MetresPerFoot = 0.3048;

    private readonly Scratch _scratch = new();
    private readonly UsgsStandIn _usgs = new();
    private readonly PlainBasin _basin = new(days: 40);

    private SiteSettings Settings => new ConfigurationFile(_scratch["river.yaml"]) { NeedsSecrets = false }.Load();

    public void Dispose()
    {
        _usgs.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task A_station_and_a_file_make_a_reach_and_a_list_of_what_is_still_needed()
    {
        Publish(Town, _basin.Stages(_basin.Town), name: "MILL: \"CREEK\" #2 ${HOME}");
        WriteFile("bridge_stage_m", _basin.Stages(_basin.Bridge));

        Outcome outcome = await RunAsync($"{Town} @/old.csv --key a-secret");

        Reach reach = Assert.Single(Settings.Reaches);
        Assert.Equal(("bridge", "usgs-02335450"), (Assert.Single(reach.Upstream).Id, reach.Downstream.Id));
        Assert.Equal("MILL: \"CREEK\" #2 ${HOME}", reach.Downstream.Name);
        Assert.Equal((33.9, -84.3), reach.Downstream.Position);
        Assert.Equal(("America/New_York", DisplayUnits.Feet), (Settings.Zone.Id, reach.Downstream.Units));
        string text = File.ReadAllText(_scratch["river.yaml"]);
        Assert.Contains("source: \"usgs:02335450#series0\"", text);
        Assert.Contains("key: \"${FLOODFORECAST_USGS_KEY}\"", text);
        Assert.DoesNotContain("a-secret", text + outcome.Out + outcome.Error);
        string[] said =
        [
            "bridge is upstream of it",
            "The record is short: 40 days",
            "Nobody can be warned yet",
            "bridge: gauges/bridge/stage",
            "levels: { warning: ",
            "test-channels",
        ];
        Assert.All(said, words => Assert.Contains(words, outcome.Out));
    }

    [Fact]
    public async Task One_station_is_watched_and_the_lines_that_are_offered_leave_nothing_lacking()
    {
        Publish(Town, _basin.Stages(_basin.Town));

        Outcome outcome = await RunAsync(Town);
        string text = File.ReadAllText(_scratch["river.yaml"]);
        string finished = text.Replace("# levels:", "levels:")
            .Replace("# notify:", "notify:")
            .Replace("# token:", "token:");
        SiteSettings settings = new ConfigurationFile(_scratch["river.yaml"])
        {
            Environment = _ => "a-long-enough-token",
        }.Parse(finished);

        Assert.Contains("Nothing is forecast", outcome.Out);
        Assert.Equal(_basin.Stages(_basin.Town).Max(), settings.Gauges[0].Levels.Periods[0].Value[^1].Stage, 0.05);
        Assert.Contains(Settings.Warnings, warning => warning.Contains("nobody will be told"));
        Assert.All(settings.Warnings, warning => Assert.Contains("reach", warning));
    }

    [Fact]
    public async Task A_record_with_no_flood_gets_advice_and_its_download_serves_the_next_run()
    {
        double[] calm = [.. _basin.Town.Select((_, hour) => 1 + (0.001 * (hour % 7)))];
        Publish(Town, calm);
        Publish(Upper, calm);

        Outcome refused = await TryAsync($"{Town} {Upper}");
        Assert.Equal(2, refused.Status);
        Assert.Contains("no flood", refused.Error);
        Assert.Contains("--watch-only", refused.Error);
        Assert.False(File.Exists(_scratch["river.yaml"]));

        Outcome watching = await RunAsync($"{Town} {Upper} --watch-only");
        Assert.DoesNotContain("_stage_m from 2024-01", watching.Error);
        Assert.Equal((2, 0), (Settings.Gauges.Count, Settings.Reaches.Count));
    }

    [Theory]
    [InlineData(0.0, "is taken as history of usgs:02335450", 0)]
    [InlineData(0.5, "disagrees with usgs:02335450", 2)]
    public async Task A_file_is_a_stations_history_only_if_they_agree(double shift, string message, int status)
    {
        double[] stages = _basin.Stages(_basin.Town);
        Publish(Town, stages);
        WriteFile("quay_stage_m", [.. stages.Select(stage => stage + shift)]);

        Outcome outcome = await TryAsync($"{Town} @/old.csv --history {Town}=quay");

        Assert.Contains(message, outcome.Error);
        Assert.Equal(status, outcome.Status);
    }

    [Theory]
    [InlineData("usgs:02334431", "cannot find usgs:02334431")]
    [InlineData("02334430", "as in usgs:02334430")]
    [InlineData("@/absent.csv", "there is no such file")]
    [InlineData("--history usgs:1=quay", "STATION=SERIES")]
    [InlineData(Upper + " --downstream usgs:02335451", "none of the river gauges")]
    [InlineData(Upper + " --upstream 02335450 --downstream " + Town, "cannot be both")]
    public async Task A_mistake_is_named_and_no_configuration_is_written(string words, string message)
    {
        Publish(Town, [1, 2]);
        Publish(Upper, [1, 2]);

        Outcome outcome = await TryAsync($"{Town} {words}");

        Assert.Contains(message, outcome.Error);
        Assert.Equal(2, outcome.Status);
        Assert.False(File.Exists(_scratch["river.yaml"]));
    }

    [Fact]
    public async Task A_configuration_that_exists_is_left_alone_before_any_request()
    {
        string path = _scratch.Write("river.yaml", "# mine\n");

        Outcome outcome = await TryAsync(Town);

        Assert.Contains("init overwrites nothing", outcome.Error);
        Assert.Equal("# mine\n", File.ReadAllText(path));
        Assert.Empty(_usgs.Server.Requests);
    }

    private void Publish(string station, double[] stages, string? name = null)
    {
        UsgsStandIn.Series series = _usgs.Add(station["usgs:".Length..], name: name);
        foreach (Reading reading in PlainBasin.Hourly(stages))
        {
            series.Set(reading.Time, reading.Value / MetresPerFoot);
        }
    }

    private void WriteFile(string series, double[] values)
    {
        IEnumerable<string> rows = PlainBasin.Hourly(values).Select(reading => $"{reading.Time},{reading.Value:F3}");
        _scratch.Write("old.csv", string.Join('\n', rows.Prepend($"time,{series}")));
    }

    private string CommandLine(string words) =>
        $"init {words} --from 2024-01-01 --until 2024-02-10 --url {_usgs.Url} --output @/river.yaml".Replace(
            "@",
            _scratch.Folder
        );

    private Task<Outcome> RunAsync(string words) => Outcome.SuccessAsync(CommandLine(words));

    private Task<Outcome> TryAsync(string words) => Outcome.OfAsync(CommandLine(words));
}
