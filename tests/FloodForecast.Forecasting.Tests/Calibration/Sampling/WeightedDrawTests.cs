using FloodForecast.Forecasting.Calibration.Sampling;

namespace FloodForecast.Forecasting.Tests.Calibration.Sampling;

public class WeightedDrawTests
{
    [Fact]
    public void Every_flood_is_kept_and_the_calm_that_is_kept_stands_for_all_of_it()
    {
        double[] sizes = [.. Enumerable.Range(0, 10_000).Select(index => index % 100 == 7 ? 50.0 : 0.1)];

        WeightedDraw[] draws = WeightedDraw.From(sizes, wanted: 500);

        Assert.InRange(draws.Length, 450, 500);
        Assert.Equal(100, draws.Count(draw => sizes[draw.Index] > 1 && draw.StandsFor == 1));
        Assert.Equal(10_000, draws.Sum(draw => draw.StandsFor), tolerance: 50);
    }
}
