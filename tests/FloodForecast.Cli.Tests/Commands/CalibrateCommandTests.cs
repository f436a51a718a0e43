using System.Text.RegularExpressions;
using FloodForecast.Cli.Tests.Commands.RealRivers;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration;

namespace FloodForecast.Cli.Tests.Commands;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task It_writes_a_configuration_that_forecasts_the_invented_river()
    {
        string configuration = _scratch["a.yaml"];
        await Outcome.SuccessAsync(CalibrateInventedRiver(configuration));
        string longerRecord = _scratch.Write("longer.csv", InventedRiver.Csv(400));

        await Outcome.SuccessAsync(
            $"replay {configuration} {longerRecord} --from {InventedRiver.At(310)} --output {_scratch["out.csv"]}"
        );

        Reach reach = new ConfigurationFile(configuration).Load().Reaches[0];
        ReplayedRow[] rows = [.. ReplayedRow.LinesOf(_scratch["out.csv"]).Select(ReplayedRow.Parse)];
        ReplayedRow[] threeHoursAhead = [.. rows.Where(row => row.Target - row.Issued == 3 * UnixTime.Hour)];
        Assert.Equal(InventedRiver.Delay.TotalHours, reach.TravelTime.TotalHours, 0.25);
        Assert.NotEmpty(threeHoursAhead);
        Assert.All(threeHoursAhead, row => Assert.Equal(TownAt(row.Target), row.Stage, 0.03));
    }

    [Fact]
    public async Task It_gives_the_same_useful_lead_as_its_report_and_as_a_replay_of_what_it_wrote()
    {
        string configuration = _scratch["a.yaml"];
        string flags = $"--report {_scratch["fit.html"]}";
        Outcome calibrated = await Outcome.SuccessAsync($"{CalibrateInventedRiver(configuration)} {flags}");
        string longerRecord = _scratch.Write("longer.csv", InventedRiver.Csv(500));

        Outcome replayed = await Outcome.SuccessAsync(
            $"replay {configuration} {longerRecord} --from {InventedRiver.At(310)} --report {_scratch["replay.html"]}"
        );

        string claim = Regex.Match(calibrated.Out, "The forecast is useful .*? ahead").Value;
        Assert.NotEmpty(claim);
        Assert.Matches(@"This rests on little: \d\.\d days, with \d+ independent forecasts", calibrated.Out);
        Assert.Contains(claim, File.ReadAllText(_scratch["fit.html"]));
        Assert.Contains(claim, replayed.Out);
        Assert.Contains(claim, File.ReadAllText(_scratch["replay.html"]));
    }

    [Fact]
    public async Task On_the_Rhine_both_error_models_have_a_skill_of_092_at_12_hours()
    {
        const string River = "rhine-bonn-duesseldorf";
        string record = Needs.River(River);
        string calibrated = _scratch["rhine.yaml"];
        await Outcome.SuccessAsync(
            $"calibrate {record} --upstream upstream_stage_m --downstream downstream_stage_m --until 2017-07-01 "
                + $"--horizon 12h --error-model autoregressive --output {calibrated}"
        );
        Dictionary<long, double> observed = RiverRecord.Read(River).DownstreamByTime();

        foreach (string errorModel in new[] { "autoregressive", "kalman" })
        {
            string text = File.ReadAllText(calibrated).Replace("autoregressive", errorModel);
            string edited = _scratch.Write("edited.yaml", text);
            string output = _scratch["out.csv"];
            await Outcome.SuccessAsync($"replay {edited} {record} --from 2017-07-01 --every 1h --output {output}");

            ScoredForecast[] forecasts = TwelveHoursAhead(output, observed);
            Assert.InRange(forecasts.Length, 11_000, 11_500);
            Assert.InRange(ScoredForecast.Skill(forecasts), 0.92, 1);
        }
    }

    [Fact]
    public async Task Calibrating_again_keeps_a_persons_edits_and_gives_the_same_model()
    {
        const string Edit = "topic: mine   # by the quay\n    levels: { warning: 3 }";
        string configuration = _scratch["a.yaml"];
        string modelFile = _scratch["a.model.json"];
        await Outcome.SuccessAsync(CalibrateInventedRiver(configuration));
        string model = File.ReadAllText(modelFile);
        string edited = File.ReadAllText(configuration).Replace("topic: gauges/town/stage", Edit);
        File.WriteAllText(configuration, edited);
        File.WriteAllText(modelFile, "damaged");

        await Outcome.SuccessAsync(CalibrateInventedRiver(configuration));

        Assert.Equal(edited, File.ReadAllText(configuration));
        Assert.Equal(model, File.ReadAllText(modelFile));
        Outcome check = await Outcome.SuccessAsync($"check {configuration}");
        Assert.Contains("warning at 3 m", check.Out);
        Outcome replay = await Outcome.SuccessAsync($"replay {configuration} {_scratch["a.csv"]}");
        Assert.Contains("flatter", replay.Error);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("    datum: 96\n", 96)]
    [InlineData("    datum:\n      - { value: 96 }\n      - from: 1990-01-01\n        value: 95\n", 95)]
    public async Task A_datum_that_jumps_is_told_and_written_down_so_that_replay_is_right(string known, double datum)
    {
        const int JumpHours = 200;
        static double Upper(double hours) => InventedRiver.Upper(hours) + (hours >= JumpHours ? 9 : 0);
        string record = WriteRecord("upper_stage_m,town_stage_m", Upper, InventedRiver.Town);
        string gauges = $"gauges:\n  upper:\n{known}    name: Upper\n  town: {{}}\n";
        string configuration = _scratch.Write("a.yaml", gauges);
        string calibrate =
            $"calibrate {record} --upstream upper --downstream town --horizon 3h --output {configuration}";

        Outcome first = await Outcome.SuccessAsync(calibrate);
        await Outcome.SuccessAsync(
            $"replay {configuration} {record} --from {InventedRiver.At(20)} --output {_scratch["out.csv"]}"
        );

        Gauge upper = new ConfigurationFile(configuration).Load().GaugeNamed("upper");
        Assert.Contains($"The datum of upper jumps: from {InventedRiver.At(JumpHours)}", first.Out);
        Assert.Equal(datum + 9, upper.Datum.At(InventedRiver.At(JumpHours - 1)), 0.02);
        Assert.Equal(datum, upper.Datum.At(InventedRiver.At(JumpHours)));
        Assert.Equal("Upper", upper.Name);
        IEnumerable<ReplayedRow> rows = ReplayedRow.LinesOf(_scratch["out.csv"]).Select(ReplayedRow.Parse);
        Assert.All(rows, row => Assert.Equal(TownAt(row.Target), row.Stage, 0.05));
    }

    [Fact]
    public async Task An_input_that_is_dropped_is_named_and_is_taken_out_of_the_reach()
    {
        string record = WriteRecord(
            "upper_stage_m,town_stage_m,town_rain_mm",
            InventedRiver.Upper,
            InventedRiver.Town,
            _ => 0
        );
        string configuration = _scratch.Write(
            "a.yaml",
            """
            gauges: { upper: {}, town: {}, wet: { measures: rain, series: town_rain_mm } }
            reaches:
              mine:
                rain:
                  - wet
                upstream: [upper]
                downstream: town
                horizon: 3h
            """
        );

        Outcome outcome = await Outcome.SuccessAsync(
            $"calibrate {record} --upstream upper --rain town --downstream town --output {configuration}"
        );

        Reach reach = Assert.Single(new ConfigurationFile(configuration).Load().Reaches);
        Assert.Contains("Dropped wet, since it measured no rain", outcome.Out);
        Assert.Empty(reach.Rain);
    }

    [Fact]
    public async Task A_headwater_is_calibrated_on_rain_alone_and_every_command_takes_its_reach()
    {
        static double Rain(double hours) => hours % 53 < 2 || hours % 89 < 1 ? 4 : 0;
        static double Response(double lag) => 0.01 * lag * Math.Exp(-lag / 3);
        static double Stream(double hours) =>
            0.5
            + Enumerable
                .Range(0, 60)
                .Select(halves => halves / 2.0)
                .Sum(lag => Rain(hours - lag + 4717) * Response(lag));
        string record = WriteRecord("stream_stage_m,stream_rain_in", Stream, hours => Rain(hours) / 20);
        string configuration = _scratch["a.yaml"];

        Outcome calibrated = await Outcome.SuccessAsync(
            $"calibrate {record} --rain stream --downstream stream --horizon 3h --output {configuration} "
                + $"--units feet --report {_scratch["fit.html"]}"
        );

        Reach reach = new ConfigurationFile(configuration).Load().Reaches[0];
        Assert.Equal(["stream_stage_m", "stream_rain_in"], reach.Sensors.Select(gauge => gauge.Id));
        Assert.Equal(25.4, reach.Rain[0].Sensor.MillimetresPerUnit);
        Assert.Equal(Duration.FromMinutes(30), reach.Step);
        Assert.Contains("With no rain forecast", calibrated.Out);
        Assert.Contains("upper bound", calibrated.Out);
        Assert.Contains("with the rain known", File.ReadAllText(_scratch["fit.html"]));
        Assert.DoesNotContain("Travel time", File.ReadAllText(_scratch["fit.html"]));
        Assert.Contains("no gauge upstream", (await Outcome.SuccessAsync($"check {configuration}")).Out);
        foreach (string command in new[] { "route", "discharge" })
        {
            Outcome refused = await Outcome.OfAsync($"{command} {record} --stage stream --config {configuration}");
            Assert.Equal(2, refused.Status);
            Assert.DoesNotContain("fault in FloodForecast", refused.Error);
        }
    }

    [Fact]
    public async Task It_needs_something_to_forecast_from()
    {
        string record = _scratch.Write("a.csv", InventedRiver.Csv(10));

        Outcome outcome = await Outcome.OfAsync($"calibrate {record} --downstream town --output {_scratch["a.yaml"]}");

        Assert.Equal(2, outcome.Status);
        Assert.Contains("at least one of --upstream, --rain and --below", outcome.Error);
    }

    [Fact]
    public async Task A_file_that_is_no_configuration_is_not_overwritten()
    {
        string notes = _scratch.Write("notes.txt", "my only copy");

        Outcome outcome = await Outcome.OfAsync(CalibrateInventedRiver(output: notes));

        Assert.Equal(2, outcome.Status);
        Assert.Equal("my only copy", File.ReadAllText(notes));
    }

    public void Dispose() => _scratch.Dispose();

    private static double TownAt(long unixTime) =>
        InventedRiver.Town((Instant.FromUnixTimeSeconds(unixTime) - InventedRiver.Start).TotalHours);

    private static ScoredForecast[] TwelveHoursAhead(string replayed, Dictionary<long, double> observed)
    {
        // A forecast has a row for each quarter of an hour, and this lead is its last.
        const int RowsInForecast = 48;
        IEnumerable<ReplayedRow> rows = ReplayedRow
            .LinesOf(replayed)
            .Chunk(RowsInForecast)
            .Select(lines => ReplayedRow.Parse(lines[^1]));
        IEnumerable<ReplayedRow> withOutcome = rows.Where(row => observed.ContainsKey(row.Target));
        return [.. withOutcome.Select(row => ScoredForecast.Of(row, observed))];
    }

    /// <summary>
    /// Writes 400 h of some series, each given as a function of the hours, and gives the file's path.
    /// </summary>
    private string WriteRecord(string names, params Func<double, double>[] series)
    {
        string Row(double hours) =>
            $"{InventedRiver.At(hours)},{string.Join(',', series.Select(one => FormattableString.Invariant($"{one(hours):F3}")))}";

        IEnumerable<string> rows = Enumerable.Range(0, 800).Select(halfHours => Row(halfHours / 2.0));
        return _scratch.Write("record.csv", string.Join('\n', rows.Prepend($"time,{names}")));
    }

    /// <summary>Writes 300 h of the river's record to a.csv, and gives the command that calibrates on it.</summary>
    private string CalibrateInventedRiver(string output)
    {
        string record = _scratch.Write("a.csv", InventedRiver.Csv(300));
        return $"calibrate {record} --upstream upper --downstream town --output {output}";
    }
}
