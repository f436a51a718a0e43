namespace FloodForecast.Cli.Tests.Commands;

public sealed class CheckCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("forecast_topic: weather/hill", "rain forecasts on topic weather/hill or by HTTP, stale after 24h.")]
    [InlineData("forecast_file: hill.csv", "hill.csv or by HTTP, stale after 24h.")]
    [InlineData("forecast_stale_after: 6h", "rain forecasts by HTTP, stale after 6h.")]
    public async Task It_lists_a_gauges_feed_of_rain_forecasts(string key, string expected)
    {
        string configuration = _scratch.Write("river.yaml", $"gauges: {{ hill: {{ measures: rain, {key} }} }}");

        Outcome check = await Outcome.SuccessAsync($"check {configuration}");

        Assert.Contains(expected, check.Out);
    }

    public void Dispose() => _scratch.Dispose();
}
