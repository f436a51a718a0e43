using System.Text.Json.Nodes;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed class EnvironmentAgencyTests : IDisposable
{
    private const string KingsMill = "ea:1491TH";
    private const string LiveStage = "/1491TH-level-stage-i-15_min-mASD/readings";

    private readonly ProviderTrial _trial = new("2020-02-20T00:00:00Z");

    public EnvironmentAgencyTests() => _trial.On("/stations/1491TH", Recorded("ea-station-1491TH.json"));

    public void Dispose() => _trial.Dispose();

    [Theory]
    [InlineData("", 2.4, 2.722)]
    [InlineData("#1491TH-level-downstage-i-15_min-mASD", 1.605, 2.61)]
    public async Task The_stage_is_preferred_and_marks_are_of_the_chosen_side(string choice, double usual, double most)
    {
        StationDescription about = await _trial.DescribeAsync(KingsMill + choice);

        Assert.Equal(["Stage", "Downstream Stage"], about.Series.Select(series => series.Label));
        Assert.Equal(("River Cherwell at Kings Mill", (51.756247, -1.238765)), (about.Name, about.Position!.Value));
        Assert.Equal([usual, most], about.Marks.Select(mark => mark.Stage));
        Assert.Empty(about.FloodLevels);
    }

    [Fact]
    public async Task Recorded_levels_come_in_order_through_pages_that_the_service_shortens()
    {
        JsonNode recorded = JsonNode.Parse(Format("ea_floodmonitoring_readings.json"))!;
        _trial.On("/stations/2077", Severn("2077"));
        _trial.On("/2077-level-stage-i-15_min-mASD/readings", asked =>
        {
            var page = recorded["items"]!.AsArray().Skip(int.Parse(asked.Query["_offset"], null)).Take(50);
            return new($$"""{"meta": {"limit": 50}, "items": [{{string.Join(',', page)}}]}""");
        });

        SeriesReadings found = await _trial.ReadAsync("ea:2077");

        Assert.Equal(191, found.Readings.Length);
        Assert.Equal(new(At("2020-02-19T23:45:00Z"), 3.498), found.Readings[^1]);
        Assert.Equal("2020-02-12T23:59:59Z", _trial.LastQuery["since"]);
    }

    [Fact]
    public async Task Megalitres_a_day_become_cubic_metres_a_second_and_a_speed_is_no_flow()
    {
        _trial.On("/stations/2005", Severn("2005"));
        _trial.On("/2005-flow--i-15_min-Ml_d/readings", Rows(("2020-02-19T00:00:00Z", "864")));

        Assert.Equal(2, (await _trial.DescribeAsync("ea:2005")).Series.Count);
        Assert.Equal([10], Values(await _trial.ReadAsync("ea:2005", Measure.Discharge)));
    }

    [Fact]
    public async Task Lists_in_place_of_values_and_values_in_place_of_lists_are_read()
    {
        const string Station = """
            {"items": {"label": ["Mill", "Old Mill"], "lat": [51.5, 51.6], "long": [-1.5, -1.6], "stageScale": "a link",
              "measures": {"@id": "m/E1-rainfall-t-15_min-mm", "parameter": "rainfall", "unitName": ["mm", "mm"]}}}
            """;
        _trial.On("/stations/E1", Station);
        string[] values = ["0.2", "[0.4, 0.4]", "[0.2, 9]", "NaN", "\"NaN\"", "null"];
        _trial.On("-mm/readings", Rows([.. values.Select((value, hour) => ($"2020-02-19T0{hour}:00:00Z", value))]));

        StationDescription about = await _trial.DescribeAsync("ea:E1");
        SeriesReadings found = await _trial.ReadAsync("ea:E1", Measure.Rain);

        Assert.Equal(("Mill", (51.5, -1.5)), (about.Name, about.Position!.Value));
        Assert.Equal([0.2, 0.4], Values(found));
        Assert.Equal(4, found.Unfit.Length);
    }

    [Theory]
    [InlineData("mBDAT")]
    [InlineData("---")]
    public async Task A_level_that_is_no_height_is_not_offered(string unit)
    {
        _trial.On("/stations/1491TH", InUnit(unit));

        Assert.Empty((await _trial.DescribeAsync(KingsMill)).Series);
    }

    [Fact]
    public async Task Old_flows_come_from_the_archives_quarter_hours_without_suspect_rows()
    {
        using var trial = new ProviderTrial("2024-03-01T00:00:00Z");
        trial.On("/stations/47115", Severn("2606"));
        trial.On("/hydrology/id/measures", Recorded("ea-hydrology-measures.json"));
        trial.On("-m3_s/readings", Rows());

        // The recorded rows are daily, and have the form of any of the archive's.
        JsonNode rows = JsonNode.Parse(
            Recorded("ea-hydrology-readings-daily-flow.json").Replace("-m-86400-", "-i-900-", StringComparison.Ordinal)
        )!;
        rows["items"]![1]!["quality"] = "Suspect";
        trial.On("-flow-i-900-m3s-qualified/readings", $"{rows}");

        SeriesReadings found = await trial.ReadAsync("ea:47115", Measure.Discharge, days: 60);

        Assert.Equal(new(At("2024-01-01T09:00:00Z"), 72.777), found.Readings[0]);
        Assert.Equal([At("2024-01-02T09:00:00Z")], found.Unfit);
        Assert.Equal("2024-01-01", trial.Server.Requests[2].Query["mineq-date"]);
    }

    [Fact]
    public async Task Of_two_archived_levels_the_one_that_agrees_with_the_live_one_is_its_history()
    {
        Archive(("a", ["0.9", "1.78", "1.88"]), ("b", ["1.5", "2.01", "2.1"]));

        Assert.Equal([1.5, 2.0, 2.1], Values(await _trial.ReadAsync(KingsMill, days: 60)));
    }

    [Fact]
    public async Task A_live_level_above_the_sea_lifts_its_history_to_the_same_zero()
    {
        _trial.On("/stations/1491TH", InUnit("mAOD"));
        Archive(("a", ["0.5", "1.0", "1.1"]));

        Assert.Equal([1.5, 2.0, 2.1], Values(await _trial.ReadAsync(KingsMill, days: 60)));
    }

    [Theory]
    [InlineData("", "1.78", "1.88", "differs from the live levels by 0.22 m")]
    [InlineData("", "2.0", "1.2", "does not follow")]
    [InlineData("#1491TH-level-downstage-i-15_min-mASD", "null", "null", "no recent levels")]
    public async Task An_archive_that_may_be_of_another_level_is_refused(string choice, string a, string b, string why)
    {
        Archive(("a", ["0.9", a, b]));
        _trial.On("-downstage-i-15_min-mASD/readings", Rows());

        Assert.Contains(why, await FailureOf(_trial.ReadAsync(KingsMill + choice, days: 60)));
    }

    [Fact]
    public async Task A_service_that_ignores_the_offset_is_not_asked_for_ever()
    {
        _trial.On(LiveStage, """{"meta": {"limit": 1}, "items": [{"dateTime": "2020-02-19T00:00:00Z", "value": 1}]}""");

        Assert.Contains("no end", await FailureOf(_trial.ReadAsync(KingsMill)));
        Assert.Equal(3, _trial.Server.Requests.Length);
    }

    internal static string Format(string name) => File.ReadAllText(Needs.Shared($"formats/{name}"));

    internal static string Severn(string reference)
    {
        JsonArray stations = JsonNode.Parse(Format("ea_floodmonitoring_stations.json"))!["items"]!.AsArray();
        return $$"""{"items": {{stations.Single(station => $"{station!["notation"]}" == reference)}} }""";
    }

    private static string InUnit(string unit) =>
        Recorded("ea-station-1491TH.json").Replace("\"mASD\"", $"\"{unit}\"", StringComparison.Ordinal);

    private static string Rows(params (string Time, string Value)[] rows) =>
        Items(rows.Select(row => $$"""{"dateTime": "{{row.Time}}", "value": {{row.Value}} }"""));

    private static string Items(IEnumerable<string> items) => $$"""{"items": [{{string.Join(',', items)}}]}""";

    /// <summary>Each archived level has one old value, and two at the times of the live 2.0 and 2.1 m.</summary>
    private void Archive(params (string Id, string[] Values)[] levels)
    {
        string[] times = ["2020-01-01T00:00:00", "2020-02-18T00:00:00", "2020-02-19T00:00:00"];
        _trial.On(LiveStage, Rows(($"{times[1]}Z", "2.0"), ($"{times[2]}Z", "2.1")));
        IEnumerable<string> measures = levels.Select(level =>
            $$"""{"notation": "{{level.Id}}", "parameter": "level", "period": 900, "unitName": "m"}"""
        );
        _trial.On("/hydrology/id/measures", Items(measures));
        foreach ((string id, string[] values) in levels)
        {
            _trial.On($"/hydrology/id/measures/{id}/readings", Rows([.. times.Zip(values)]));
        }
    }
}
