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
    public async Task It_writes_a_row_for_each_row_read_whatever_their_spacing()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.csv", "time,depth_m\n2020-01-01T00:00Z,\n2020-01-01T01:00Z,2\n2020-01-01T02:00Z,2\n2020-01-01T02:07Z,\n2020-01-01T09:00Z,2\n");

        Outcome outcome = await Outcome.SuccessAsync($"route {path} --stage depth_m --config {scratch.Write("a.yaml", InventedRiver.Configuration())}");

        // 100 (100/54)^(2/3) √0.0005/0.035 = 96.34.
        Assert.Matches(@"^time,stage_m,discharge_m3s\n2020-01-01T00:00:00Z,,\n(2020-01-01T0[129]:0[07]:00Z,2\.0000,96\.3\d\d\n){4}$", outcome.Out);
    }
}
