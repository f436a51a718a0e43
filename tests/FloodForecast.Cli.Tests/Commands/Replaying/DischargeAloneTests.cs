using System.Globalization;
using System.Text.Json.Nodes;

namespace FloodForecast.Cli.Tests.Commands.Replaying;

public sealed class DischargeAloneTests : IDisposable
{
    private readonly Scratch _scratch = new();

    /// <summary>The flow is above the level from 02:00 to 03:45, and otherwise at a share of it.</summary>
    [Theory]
    [InlineData(0.02, "", 0.89, true)]
    [InlineData(0.02, "", 0.91, false)]
    [InlineData(2000, "", 0.89, true)]
    [InlineData(2000, "", 0.91, false)]
    [InlineData(200, "clear_below: 50", 0.74, true)]
    [InlineData(200, "clear_below: 50", 0.76, false)]
    public async Task A_level_clears_by_its_margin_in_discharge(double level, string keys, double share, bool clears)
    {
        double Flow(double hours) => level * (hours is >= 2 and < 4 ? 1.01 : share);

        string[] events = await EventsAsync(
            $"levels: {{ warning: {level} }}, alerts: {{ remind_after: 0, {keys} }}",
            10,
            Flow
        );

        Assert.Equal(clears ? ["raised", "cleared"] : ["raised"], events);
    }

    [Theory]
    [InlineData(5, 51, 0.25, true)]
    [InlineData(5, 49, 0.25, false)]
    [InlineData(5000, 51, 0.25, true)]
    [InlineData(5000, 49, 0.25, false)]
    [InlineData(5, 51, 3, true)]
    [InlineData(5, 49, 3, false)]
    public async Task A_rate_of_rise_is_the_same_at_any_flow(double from, double rate, double everyHours, bool rings)
    {
        string[] events = await EventsAsync(
            "alerts: { rise: 50m3/s/h }",
            9,
            hours => from + (rate * hours),
            everyHours
        );

        Assert.Equal(rings, events.Contains("raised"));
    }

    [Fact]
    public async Task A_dam_may_shut_for_a_week_and_hold_one_release_for_another()
    {
        static double Release(double hours) => hours is >= 10 and < 180 ? 0 : 120;

        Assert.Empty(await EventsAsync("", 350, Release, everyHours: 1));
    }

    [Fact]
    public async Task A_gauge_with_levels_that_repeats_one_flow_for_days_is_reported()
    {
        Assert.Contains("raised", await EventsAsync("levels: { warning: 500 }", 100, _ => 120, everyHours: 1));
    }

    [Theory]
    [InlineData("limits: { jump: 150 }, ", true)]
    [InlineData("", false)]
    public async Task Gates_that_close_by_less_than_the_configured_jump_clear_an_alert(string limits, bool clears)
    {
        static double Release(double hours) => hours < 4 ? 140 : 0;

        string[] events = await EventsAsync($"{limits}levels: {{ warning: 100 }}", 12, Release);

        Assert.Equal(clears, events.Contains("cleared"));
    }

    /// <summary>By Manning's formula, the invented channel carries 184.8 m³/s at a depth of 3 m.</summary>
    [Theory]
    [InlineData("vpms")]
    [InlineData("vpmm")]
    [InlineData("dynamic")]
    public async Task A_release_into_a_surveyed_channel_is_routed_as_its_discharge(string method)
    {
        static double Manning(double depth) =>
            50 * depth * Math.Pow(50 * depth / (50 + (2 * depth)), 2.0 / 3) * Math.Sqrt(0.0005) / 0.035;
        string river = InventedRiver
            .Configuration(reachKeys: $"method: {method}, error_model: none")
            .Replace("upper: {}", "upper: { measures: discharge }");
        string record = InventedRiver.Csv(12, ("upper_discharge_m3s", _ => Manning(3)), ("town", _ => 3));

        Outcome outcome = await ReplayAsync(river, record, "--from 2020-01-01T12:00:00Z --output -");

        Dictionary<string, string> last = Plain.Table(outcome.Out)[^1];
        Assert.Equal(3, Number(last["stage_m"]), 0.01);
        Assert.Equal(184.8, Number(last["discharge_m3s"]), 1.0);
        Assert.Equal(Manning(Number(last["stage_q95_m"])), Number(last["discharge_q95_m3s"]), 1.0);
        Assert.Equal(Manning(Number(last["stage_q05_m"])), Number(last["discharge_q05_m3s"]), 1.0);
    }

    [Fact]
    public async Task Gates_that_shut_above_a_surveyed_channel_are_believed()
    {
        static double Release(double hours) => hours < 6 ? 184.8 : 0;
        string river = InventedRiver
            .Configuration(reachKeys: "error_model: none")
            .Replace("upper: {}", "upper: { measures: discharge }");
        string record = InventedRiver.Csv(8, ("upper_m3s", Release), ("town", hours => 3 + (0.001 * hours)));

        Outcome outcome = await ReplayAsync(river, record, "--from 2020-01-01T08:00:00Z --output -");

        // A release that was held at its last good value would keep the town at 3 m.
        Assert.InRange(Number(Plain.Table(outcome.Out)[^1]["stage_m"]), 0, 2.5);
    }

    [Fact]
    public async Task Calibration_expects_readings_in_the_unit_of_the_history()
    {
        string record = InventedRiver.Csv(
            400,
            ("dam_cfs", hours => 900 * InventedRiver.Upper(hours)),
            ("town_cfs", hours => 900 * InventedRiver.Town(hours))
        );
        string configuration = _scratch["river.yaml"];
        string file = _scratch.Write("a.csv", record);

        Outcome calibrated = await Outcome.SuccessAsync(
            $"calibrate {file} --upstream dam --downstream town --step 1h --horizon 3h --output {configuration}"
        );

        Assert.Matches(@"typical error is [\d.]+ cfs", calibrated.Out);
        Assert.Contains("discharge alone, in cfs,", (await Outcome.SuccessAsync($"check {configuration}")).Out);
    }

    [Fact]
    public async Task Scores_are_those_of_the_discharges_that_are_written_and_the_model_fits_no_stage()
    {
        static double Town(double hours) => Math.Round(20 * Math.Pow(InventedRiver.Town(hours), 2), 3);
        string record = InventedRiver.Csv(300, ("upper", InventedRiver.Upper), ("town_flow", Town));
        string configuration = _scratch["river.yaml"];
        string file = _scratch.Write("a.csv", record);
        await Outcome.SuccessAsync(
            $"calibrate {file} --upstream upper --downstream town --horizon 8h --output {configuration}"
        );

        Outcome outcome = await Outcome.SuccessAsync(
            $"replay {configuration} {file} --every 1h --output {_scratch["f.csv"]} --json"
        );

        double[] errors =
        [
            .. from row in Plain.Table(File.ReadAllText(_scratch["f.csv"]))
            let hours = HoursOf(row["time"])
            where hours - HoursOf(row["issued"]) == 8 && hours <= 300
            select Number(row["discharge_m3s"]) - Town(hours),
        ];
        JsonNode scores = JsonNode.Parse(outcome.Out)!["reaches"]![0]!["leads"]!.AsArray()[^1]!["overall"]!;
        Assert.Equal(Math.Sqrt(errors.Average(error => error * error)), (double)scores["rmse_m3s"]!, 0.001);

        File.WriteAllText(configuration, File.ReadAllText(configuration).Replace("measures: discharge", ""));
        Assert.Contains("not calibrated on the stage", (await Outcome.OfAsync($"check {configuration}")).Error);
    }

    public void Dispose() => _scratch.Dispose();

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static double HoursOf(string time) =>
        (NodaTime.Text.InstantPattern.General.Parse(time).Value - InventedRiver.Start).TotalHours;

    private async Task<string[]> EventsAsync(
        string keys,
        double hours,
        Func<double, double> flow,
        double everyHours = 0.25
    )
    {
        IEnumerable<double> times = Enumerable.Range(0, (int)(hours / everyHours) + 1).Select(i => i * everyHours);
        string record = string.Join(
            '\n',
            ["time,dam_m3s", .. times.Select(time => $"{InventedRiver.At(time)},{flow(time)}")]
        );

        Outcome outcome = await ReplayAsync(
            $"gauges: {{ dam: {{ measures: discharge, {keys} }} }}",
            record,
            "--alerts -"
        );

        return [.. Plain.Table(outcome.Out).Select(row => row["event"])];
    }

    private Task<Outcome> ReplayAsync(string river, string record, string flags) =>
        Outcome.SuccessAsync($"replay {_scratch.Write("river.yaml", river)} {_scratch.Write("a.csv", record)} {flags}");
}
