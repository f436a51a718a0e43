using FloodForecast.Formats.Configuration;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Cli.Tests.Commands;

public sealed class TideCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task What_it_prints_is_a_boundary_that_gives_the_tide_again()
    {
        string record = _scratch.Write("sea.csv", InventedRiver.Csv(hours: 380 * 24, ("sea", Sea)));

        Outcome outcome = await Outcome.SuccessAsync($"tide {record} --stage sea");

        ITide tide = TideOf(outcome.Out.Trim());
        Assert.DoesNotContain("warning", outcome.Error);
        Assert.All([100.0, 5000, 9000], hours => Assert.Equal(Sea(hours), LevelOf(tide, hours), 0.03));
    }

    [Fact]
    public async Task It_warns_of_a_short_record()
    {
        string record = _scratch.Write("sea.csv", InventedRiver.Csv(hours: 72, ("sea", Sea)));

        Outcome outcome = await Outcome.SuccessAsync($"tide {record} --stage sea");

        Assert.Contains("too short to fit S2, O1", outcome.Error);
    }

    [Fact]
    public async Task It_warns_of_readings_that_alias_the_tide()
    {
        string[] lines = InventedRiver.Csv(hours: 60 * 24, ("sea", Sea)).Split('\n');
        string sixHourly = string.Join('\n', lines.Where((_, index) => index == 0 || index % 24 == 1));

        Outcome outcome = await Outcome.SuccessAsync($"tide {_scratch.Write("sea.csv", sixHourly)} --stage sea");

        Assert.Contains("alias S2", outcome.Error);
    }

    /// <summary>At midnight in UTC, S2 is at its crest if it has no lag, whichever way its phase is counted.</summary>
    [Theory]
    [InlineData("tide: { mean: 4, S2: [1, 0] }", 5)]
    [InlineData("tide: { mean: 4, phases: greenwich, S2: [1, 0] }", 5)]
    [InlineData("tide: { mean: 4, phases: greenwich, S1: [1, 0] }", 3)]
    public void A_tide_is_read_with_its_phases_counted_either_way(string setting, double atMidnight)
    {
        Assert.Equal(atMidnight, LevelOf(TideOf(setting), hours: 0), 1e-6);
    }

    private static double Sea(double hours) =>
        4 + (1.2 * Math.Cos(double.DegreesToRadians(28.9841042 * hours))) + (0.4 * Math.Sin(Math.PI * hours / 6));

    private static double LevelOf(ITide tide, double hours) => tide.LevelAt(InventedRiver.At(hours).ToDateTimeOffset());

    private ITide TideOf(string setting)
    {
        string text = InventedRiver
            .Configuration(reachKeys: "method: diffusive")
            .Replace("bottom_width: 50", $"bottom_width: 50, boundary: {{ {setting} }}");
        return new ConfigurationFile(_scratch.Write("river.yaml", text)).Load().Reaches[0].Channel!.Boundary!.Tide!;
    }
}
