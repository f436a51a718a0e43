using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed class NwpsTests : IDisposable
{
    private const string Arcadia = "usgs:02296750";
    private const string Gauge = "/gauges/02296750";

    private readonly ProviderTrial _trial = new("2026-11-12T13:00:00Z");
    private readonly UsgsStandIn _usgs = new();
    private readonly UsgsStandIn.Series _stage;

    public NwpsTests()
    {
        _stage = _usgs.Add("02296750");
        _trial.Set("usgs", _ => SourceSettings.At(_usgs.Url) with { Key = "only-for-usgs" });
        _trial.On(Gauge, Recorded("nwps-gauge-ARCF1-prefix.json"));
    }

    public void Dispose()
    {
        _trial.Dispose();
        _usgs.Dispose();
    }

    [Fact]
    public async Task A_USGS_station_gets_its_official_levels_in_metres_and_keeps_its_key()
    {
        _stage.Set(At("2026-11-12T12:30:00Z"), 11.97);

        StationDescription about = await _trial.DescribeAsync(Arcadia);

        // 9, 11, 14 and 16 ft.
        Level[] levels = [new("action", 2.7432), new("minor", 3.3528), new("moderate", 4.2672), new("major", 4.8768)];
        Assert.Equal(levels, about.FloodLevels);
        Assert.Empty(about.Notes);
        Assert.DoesNotContain("X-Api-Key", Assert.Single(_trial.Server.Requests).Headers.Keys);
    }

    [Fact]
    public async Task Levels_on_another_zero_are_left_out()
    {
        _stage.Set(At("2026-11-12T12:30:00Z"), 16.97);

        await AssertNoLevelsAsync("1.52 m from the station's");
    }

    [Fact]
    public async Task Levels_whose_zero_cannot_be_checked_come_with_a_note()
    {
        StationDescription about = await _trial.DescribeAsync(Arcadia);

        Assert.Equal(4, about.FloodLevels.Count);
        Assert.Contains("Check them", Assert.Single(about.Notes));
    }

    [Fact]
    public async Task A_gauge_that_puts_flow_first_has_no_levels_of_stage()
    {
        _trial.On(Gauge, Recorded("nwps-gauge-ALFW1-prefix.json"));

        await AssertNoLevelsAsync("action 85000 cfs, minor 95000 cfs, moderate 115000 cfs, major 130000 cfs");
    }

    [Theory]
    [InlineData("major", 8500)]
    [InlineData("action", 15)]
    public async Task Levels_that_are_far_off_or_out_of_order_are_left_out(string category, int feet)
    {
        var gauge = System.Text.Json.Nodes.JsonNode.Parse(Recorded("nwps-gauge-ARCF1-prefix.json"))!;
        gauge["flood"]!["categories"]![category]!["stage"] = feet;
        _trial.On(Gauge, $"{gauge}");

        await AssertNoLevelsAsync("cannot be right");
    }

    [Fact]
    public async Task An_unknown_gauge_or_a_failing_service_is_only_a_note()
    {
        _trial.On(Gauge, Recorded("nwps-404.json"), 404);
        await AssertNoLevelsAsync("has no flood levels");

        _trial.On(Gauge, "<html>", 503);
        await AssertNoLevelsAsync("HTTP 503");

        _trial.On(Gauge, "<html>");
        await AssertNoLevelsAsync("not JSON");
    }

    private async Task AssertNoLevelsAsync(string cause)
    {
        StationDescription about = await _trial.DescribeAsync(Arcadia);

        Assert.Empty(about.FloodLevels);
        Assert.Contains(cause, Assert.Single(about.Notes));
    }
}
