using FloodForecast.Formats.Sources;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed class PegelOnlineTests : IDisposable
{
    private readonly ProviderTrial _trial = new("2026-10-06T12:00:00.123Z");

    public PegelOnlineTests()
    {
        _trial.On("/stations.json", $"[{Listed("KÖLN")}]");
        _trial.On("/stations/a6ee-1/W/measurements.json", Recorded("pegelonline-measurements.json"));
    }

    public void Dispose() => _trial.Dispose();

    [Fact]
    public async Task Centimetres_in_German_time_become_metres_in_UTC()
    {
        SeriesReadings found = await _trial.ReadAsync("pegelonline:Köln", days: 1);

        Assert.Equal(Enumerable.Repeat(0.48, 8), Values(found));
        Assert.Equal(At("2026-10-06T10:00:00Z"), found.Readings[0].Time);
        Assert.Equal("2026-10-05T12:00:00+00:00", _trial.LastQuery["start"]);
    }

    [Fact]
    public async Task A_series_in_metres_above_the_sea_is_not_taken_for_centimetres()
    {
        _trial.On("/stations.json", $"[{Listed("KÖLN").Replace("\"cm\"", "\"m+NN\"", StringComparison.Ordinal)}]");

        Assert.Equal(48, Values(await _trial.ReadAsync("pegelonline:KÖLN"))[0]);
    }

    [Fact]
    public async Task A_unit_that_changes_between_polls_is_refused()
    {
        using var site = new PolledSite(
            _trial.Now,
            "gauges: { town: { source: 'pegelonline:KÖLN' } }",
            otherSources: $"pegelonline: {{ url: '{_trial.Server.Url}' }}"
        );
        await site.PollAtAsync(site.Now);

        _trial.On("/stations.json", $"[{Listed("KÖLN").Replace("\"cm\"", "\"m+NN\"", StringComparison.Ordinal)}]");
        _trial.On(
            "/stations/a6ee-1/W/measurements.json",
            """[{"timestamp":"2026-10-06T13:45:00+02:00","value":35.5}]"""
        );
        await site.PassAsync(1.5);

        Assert.Equal(0.48, site.InUse("town")[^1].Value);
        Assert.Contains("its unit has changed from 'cm' to 'm+NN'", Assert.Single(site.Notices).Alert.Fault);
    }

    [Fact]
    public async Task Readings_from_the_future_are_left_out_and_said()
    {
        using var site = new PolledSite(
            At("2026-10-06T11:00:00Z"),
            "gauges: { town: { source: 'pegelonline:KÖLN' } }",
            otherSources: $"pegelonline: {{ url: '{_trial.Server.Url}' }}"
        );

        await site.PollAtAsync(site.Now);
        Assert.Equal(At("2026-10-06T11:00:00Z"), site.InUse("town")[^1].Time);
        Assert.Equal("times of town", Assert.Single(site.Rig.Health.Problems).Subject);

        await site.PassAsync(1);
        Assert.Empty(site.Rig.Health.Problems);
    }

    [Fact]
    public async Task Gauges_that_are_asked_one_by_one_fill_a_long_gap_side_by_side()
    {
        string bonn = Listed("BONN").Replace("a6ee-1", "bonn", StringComparison.Ordinal);
        _trial.On("/stations.json", $"[{Listed("KÖLN")}, {bonn}]");
        _trial.On("/measurements.json", Recorded("pegelonline-measurements.json"));
        using var site = new PolledSite(
            _trial.Now,
            $$"""
            gauges: { upper: { source: 'pegelonline:BONN' }, town: { source: 'pegelonline:KÖLN' } }
            reaches:
              upper-town: { upstream: [upper], downstream: town, horizon: 1h, channel: {{InventedRiver.Channel}} }
            """,
            otherSources: $"pegelonline: {{ url: '{_trial.Server.Url}' }}"
        );
        await site.PollAtAsync(site.Now);

        _trial.On(
            "/measurements.json",
            """[{"timestamp":"2026-10-06T13:00:00Z","value":50}, {"timestamp":"2026-10-16T12:00:00Z","value":51}]"""
        );
        site.Restart();
        await site.PollAtAsync(At("2026-10-16T12:00:00Z"));

        Assert.Equal(10, site.InUse("town").Length);
        Assert.Equal(0, site.Rig.Count("too_late"));
    }

    [Fact]
    public async Task Its_statistics_are_marks_and_no_flood_levels()
    {
        StationDescription about = await _trial.DescribeAsync("pegelonline:KÖLN");

        Assert.Empty(about.FloodLevels);
        Assert.Equal([6.2, 7.25, 8.3, 8.3, 10.69], about.Marks.Select(mark => mark.Stage));
        Assert.Equal("KÖLN (RHEIN)", about.Name);
        Assert.Null(about.Position);
    }

    [Theory]
    [InlineData("HANAU BRÜCKE DFH")]
    [InlineData("TIMMENDORF/POEL")]
    [InlineData("A&B=C+D?")]
    public async Task A_name_stays_text_in_the_query(string name)
    {
        _trial.On("/stations.json", $"[{Listed(name)}]");

        await _trial.DescribeAsync($"pegelonline:{name}");

        Assert.Equal(name, _trial.LastQuery["ids"]);
    }

    [Fact]
    public async Task A_name_that_two_stations_share_or_none_has_is_refused()
    {
        _trial.On("/stations.json", $"[{Listed("NEUSTADT", "111")}, {Listed("NEUSTADT", "222")}]");

        Assert.Contains("222 for NEUSTADT", await FailureOf(_trial.DescribeAsync("pegelonline:NEUSTADT")));
        Assert.Contains("unknown", await FailureOf(_trial.DescribeAsync("pegelonline:BONN")));
        Assert.Single((await _trial.DescribeAsync("pegelonline:222")).Series);
    }

    [Fact]
    public async Task Nothing_older_than_it_keeps_is_asked_for()
    {
        await _trial.ReadAsync("pegelonline:KÖLN", days: 365);

        IEnumerable<StandInRequest> reads = _trial.Server.Requests.Where(request =>
            !request.Path.EndsWith("/stations.json", StringComparison.Ordinal)
        );
        string[] starts = [.. reads.Select(request => request.Query["start"])];
        Assert.Equal("2026-09-05T12:00:00+00:00", starts.Min());
    }

    internal static string Listed(string name, string number = "2730010") =>
        $$"""
            {"uuid": "a6ee-1", "number": "{{number}}", "shortname": "{{name}}", "water": {"longname": "RHEIN"},
             "timeseries": [{{Recorded("pegelonline-timeseries-koeln.json")}}, {"shortname": "DFH", "unit": "cm"}]}
            """;
}
