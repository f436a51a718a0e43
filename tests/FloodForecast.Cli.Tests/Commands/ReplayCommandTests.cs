namespace FloodForecast.Cli.Tests.Commands;

public class ReplayCommandTests
{
    [Theory]
    [InlineData("", 41, "2020-01-01T00:00:00Z")]
    [InlineData("--from 2020-01-01T02:10:00Z --every 1h", 8, "2020-01-01T03:00:00Z")]
    public async Task It_writes_a_full_forecast_for_every_step_asked_for(string flags, int forecasts, string first)
    {
        using var scratch = new Scratch();

        Outcome outcome = await Outcome.SuccessAsync(
            $"replay {scratch.Write("a.yaml", InventedRiver.Configuration())} {scratch.Write("a.csv", InventedRiver.Csv(10))} --output - {flags}");

        Dictionary<string, string>[] rows = Plain.Table(outcome.Out);
        Assert.StartsWith("reach,issued,time,stage_m,stage_q05_m,stage_q95_m,discharge_m3s\n", outcome.Out);
        Assert.Equal(forecasts * 24, rows.Length);
        Assert.Equal((first, "2020-01-01T10:00:00Z", "2020-01-01T16:00:00Z"), (rows[0]["issued"], rows[^1]["issued"], rows[^1]["time"]));
    }
}
