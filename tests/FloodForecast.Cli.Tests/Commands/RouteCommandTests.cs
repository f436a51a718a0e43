namespace FloodForecast.Cli.Tests.Commands;

public class RouteCommandTests
{
    [Theory]
    [InlineData("vpms", "--stage upstream_stage_m", "stage_m", 0.99)]
    [InlineData("vpmd", "--discharge upstream_discharge_m3s", "stage_m", 0.99)]
    [InlineData("vpmd", "--discharge upstream_discharge_m3s", "discharge_m3s", 0.989)]
    [InlineData("kalinin-milyukov", "--discharge upstream_discharge_m3s", "discharge_m3s", 0.92)]
    public async Task It_matches_Saint_Venant_within_its_range_and_warns_outside_it(string method, string inflow, string column, double leastNse)
    {
        string folder = Needs.Shared("reference/rectangular");
        List<double> within = [];
        foreach (Dictionary<string, string> run in Plain.Table(File.ReadAllText($"{folder}/cases.csv")))
        {
            string path = $"{folder}/{run["case"]}.csv";
            Outcome outcome = await Outcome.SuccessAsync(
                $"route {path} {inflow} --method {method} --length 40km --bottom-width {run["bottom_width_m"]} --side-slope 0 --manning {run["manning_n"]} --slope {run["bed_slope"]}");
            Dictionary<string, string>[] reference = Plain.Table(File.ReadAllText(path));
            double[] routed = Plain.Table(outcome.Out).Column(column);

            bool isWithin = run.Number("max_scaled_gradient") <= 0.5;
            Assert.True(isWithin != outcome.Error.Contains("outside its range"), $"{run["case"]}: {outcome.Error}");
            double peakIn = reference.Column($"upstream_{column}").Max();
            Assert.All(routed, value => Assert.InRange(value, 0.9 * routed[0], 1.25 * peakIn));
            within.AddRange(isWithin ? [Plain.Nse(reference.Column($"downstream_{column}"), routed)] : []);
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{method} {column}: worst NSE {100 * within.Min():F2}%");
        Assert.Equal(74, within.Count);
        Assert.InRange(within.Min(), leastNse, 1);
    }

    [Fact]
    public async Task Given_both_gauges_it_finds_the_lateral_inflow_and_the_downstream_discharge()
    {
        string folder = Needs.Shared("reference/lateral");
        List<double> nses = [], volumeErrors = [];
        foreach (Dictionary<string, string> run in Plain.Table(File.ReadAllText($"{folder}/cases.csv")))
        {
            string path = $"{folder}/{run["case"]}.csv";
            Outcome outcome = await Outcome.SuccessAsync(
                $"route {path} --stage upstream_stage_m --downstream-stage downstream_stage_m --length 50km --bottom-width {run["bottom_width_m"]} "
                + $"--side-slope {run["side_slope"]} --manning {run["manning_n"]} --slope {run["bed_slope"]}");
            Dictionary<string, string>[] reference = Plain.Table(File.ReadAllText(path));

            double trueVolume = reference.Column("upstream_discharge_m3s").Sum(inflow => 0.3 * (inflow - 100) * 900);
            double volume = double.Parse(outcome.Error.Split("comes to ")[1].Split(' ')[0], null);
            nses.AddRange(run.Number("max_scaled_gradient") <= 0.5 ? [Plain.Nse(reference.Column("downstream_discharge_m3s"), Plain.Table(outcome.Out).Column("discharge_m3s"))] : []);
            volumeErrors.AddRange(run.Number("bed_slope") >= 0.001 ? [Math.Abs((volume / trueVolume) - 1)] : []);
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"lateral: worst NSE {nses.Min():P2} of {nses.Count}, worst volume error {volumeErrors.Max():P1} of {volumeErrors.Count}");
        Assert.InRange(nses.Min(), 0.995, 1);
        Assert.InRange(volumeErrors.Max(), 0, 0.1);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    public async Task Modified_VPMS_takes_the_travel_time_that_it_is_given(int hours)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.csv", InventedRiver.Csv(72, ("upper", time => 2 + Math.Exp(-Math.Pow((time - 20) / 5, 2)))));

        Outcome outcome = await Outcome.SuccessAsync($"route {path} --stage upper --travel-time {hours}h --length 40km --bottom-width 50 --manning 0.04 --slope 0.002");

        double[] rise = [.. Plain.Table(outcome.Out).Column("stage_m").Select(stage => stage - 2)];
        Assert.Equal(20 + hours, rise.Select((height, i) => height * i / 4).Sum() / rise.Sum(), 0.1);
    }

    [Fact]
    public async Task It_writes_a_row_for_each_row_read_whatever_their_spacing()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.csv", "time,depth_m\n2020-01-01T00:00Z,\n2020-01-01T01:00Z,2\n2020-01-01T02:00Z,2\n2020-01-01T02:07Z,\n2020-01-01T09:00Z,2\n");

        Outcome outcome = await Outcome.SuccessAsync($"route {path} --stage depth_m --config {scratch.Write("a.yaml", InventedRiver.Configuration())}");

        // 100 (100/54)^(2/3) √0.0005/0.035 = 96.34.
        Assert.Matches(@"^time,stage_m,discharge_m3s\n2020-01-01T00:00:00Z,,\n(2020-01-01T0[129]:0[07]:00Z,2\.0000,96\.3\d\d\n){4}$", outcome.Out);
    }
}
