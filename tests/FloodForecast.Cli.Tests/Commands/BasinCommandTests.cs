using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Tests.Calibration.Networks;
using FloodForecast.Formats.Configuration;

namespace FloodForecast.Cli.Tests.Commands;

public sealed class BasinCommandTests : IDisposable
{
    private const string Calibrate = "calibrate @/all.csv --basin --horizon 4h --output @/basin.yaml";

    private readonly Scratch _scratch = new();
    private readonly PlainBasin _basin = new(days: 70);

    [Fact]
    public async Task It_writes_a_network_that_checks_and_replays_and_draws_it()
    {
        WriteSeries(
            ("town_stage_m", _basin.Stages(_basin.Town)),
            ("east_rain_mm", _basin.EastRain),
            ("west<b>_discharge_m3s", _basin.West),
            ("east_stage_m", _basin.Stages(_basin.East)),
            ("bridge_stage_m", _basin.Stages(_basin.Bridge)),
            ("bridge_discharge_m3s", _basin.Bridge),
            ("<i>lone_stage_m", _basin.Stages(PlainBasin.Runoff(_basin.Storms(), hours: 4)))
        );

        Outcome outcome = await RunAsync($"{Calibrate} --report @/basin.html");

        Assert.Equal(["bridge<east,west_b", "east<", "town<bridge", "west_b<"], Reaches());
        Assert.Matches(@"\ntown: useful to .*\n└─ bridge \(to town in \dh\w*, sure", outcome.Out);
        Assert.Contains("rain at east-rain", outcome.Out);
        Assert.Contains("i_lone: it flows into no other gauge", outcome.Out);
        Assert.Contains("<tspan class=\"name\">bridge</tspan>", File.ReadAllText(PathOf("basin.html")));
        await RunAsync("check @/basin.yaml");
        await RunAsync("replay @/basin.yaml @/all.csv --from 2024-03-05");
    }

    [Fact]
    public async Task A_correction_and_an_edit_outlast_the_next_calibration()
    {
        WriteSeries(
            ("east_stage_m", _basin.Stages(_basin.East)),
            ("west_stage_m", _basin.Stages(_basin.West)),
            ("bridge_stage_m", _basin.Stages(_basin.Bridge)),
            ("town_stage_m", _basin.Stages(_basin.Town))
        );
        await RunAsync(Calibrate);
        File.AppendAllText(PathOf("basin.yaml"), "# a remark\n");

        await RunAsync($"{Calibrate} --link bridge=none --link west=none");
        Outcome again = await RunAsync(Calibrate);

        Assert.Equal(["bridge<east"], Reaches());
        Assert.Matches(@"to bridge in \w+, as configured", again.Out);
        Assert.Contains("# a remark", File.ReadAllText(PathOf("basin.yaml")));
        await RunAsync("check @/basin.yaml");
    }

    [Theory]
    [InlineData(Calibrate + " --downstream town", "--downstream cannot go with --basin")]
    [InlineData(Calibrate + " --rain town", "--rain cannot go with --basin")]
    [InlineData("calibrate @/all.csv --link east=town --output @/basin.yaml", "--link needs --basin")]
    [InlineData(Calibrate + " --link east", "must be GAUGE=OUTLET")]
    [InlineData(Calibrate + " --link east=twon", "Did you mean 'town'?")]
    [InlineData(Calibrate + " --link east=town --link east=none", "names 'east' twice")]
    [InlineData(Calibrate + " --link east=town --link town=east", "would come back to it")]
    [InlineData(Calibrate + " --until 2020-01-01", "it has 0 readings in the period")]
    [InlineData(Calibrate + " --link east=none --link town=none", "no gauge could be calibrated")]
    [InlineData(Calibrate + " --step 3h", "whole number of 3h steps")]
    public async Task Bad_input_gets_its_cause_and_nothing_is_written(string commandLine, string message)
    {
        WriteSeries(("east_stage_m", _basin.Stages(_basin.East)), ("town_stage_m", _basin.Stages(_basin.Town)));

        Outcome outcome = await Outcome.OfAsync(commandLine.Replace("@", _scratch.Folder));

        Assert.Contains(message, outcome.Error);
        Assert.Equal(2, outcome.Status);
        Assert.False(File.Exists(PathOf("basin.yaml")));
    }

    public void Dispose() => _scratch.Dispose();

    private string PathOf(string name) => Path.Combine(_scratch.Folder, name);

    private Task<Outcome> RunAsync(string commandLine) =>
        Outcome.SuccessAsync(commandLine.Replace("@", _scratch.Folder));

    private IEnumerable<string> Reaches() =>
        new ConfigurationFile(PathOf("basin.yaml"))
            .Load()
            .Reaches.Select(reach =>
                $"{reach.Downstream.Id}<{string.Join(',', reach.Upstream.Select(up => up.Id).Order())}"
            )
            .Order();

    private void WriteSeries(params (string Name, double[] Values)[] series)
    {
        string Row(int hour) =>
            $"{(PlainBasin.Start + Duration.FromHours(hour)).Iso()},"
            + string.Join(',', series.Select(one => Math.Round(one.Values[hour], 3)));

        string[] lines =
        [
            $"time,{string.Join(',', series.Select(one => one.Name))}",
            .. series[0].Values.Select((_, hour) => Row(hour)),
        ];
        _scratch.Write("all.csv", string.Join('\n', lines));
    }
}
