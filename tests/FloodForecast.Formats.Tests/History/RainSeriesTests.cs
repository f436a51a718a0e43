using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Formats.Tests.History;

public class RainSeriesTests : HistoryTest
{
    /// <summary>It sends a running count of tips of 0.2 mm.</summary>
    private static readonly Gauge Counter = Gauge.OfRain("hill") with
    {
        Sensor = Sensor.PlainRain with { RainForm = RainForm.Total, MillimetresPerUnit = 0.2 },
    };

    [Theory]
    [InlineData("hill_rain_mm", 2, "Amount")]
    [InlineData("hill_rain_in", 50.8, "Amount")]
    [InlineData("Hill precipitation (inches)", 50.8, "Amount")]
    [InlineData("hill_rain_cumulative_mm", 2, "Total")]
    [InlineData("hill rain (mm/h)", 2, "Intensity")]
    [InlineData("hill_mm", 2, "Total")]
    [InlineData("hill", 0.4, "Total")]
    public void A_series_is_read_as_its_name_says_or_else_as_its_gauge_reports(string name, double value, string form)
    {
        Reading reading = Assert.Single(FilesWith(name).StagesOf(Counter with { Series = name })!);

        Assert.Equal((value, Enum.Parse<RainForm>(form)), (reading.Value, reading.Form));
    }

    [Fact]
    public void The_rain_and_the_river_at_one_place_are_told_apart()
    {
        HistoryFiles files = FilesWith("town_rain_mm", "town_stage_m");

        Assert.Equal("town_stage_m", files.SeriesOf(new Gauge("town"))?.Name);
        Assert.Equal("town_rain_mm", files.SeriesOf(Gauge.OfRain("town"))?.Name);
        Assert.Equal("town_rain_mm", files.SeriesOf(Gauge.OfRain("town-rain"))?.Name);
    }

    [Fact]
    public void Neither_is_ever_taken_for_the_other()
    {
        HistoryFiles files = FilesWith("hill_rain_mm", "town_stage_m");

        Assert.Null(files.SeriesOf(new Gauge("hill")));
        Assert.Null(files.SeriesOf(Gauge.OfRain("town")));
        Assert.Contains("is rain", Refusal(() => files.Stages(files.Find("hill_rain_mm"))));
        Assert.Contains("cannot be a record of rain", Refusal(() => files.Rain(files.Find("town"), Counter)));
    }

    [Fact]
    public void A_town_that_is_called_Rain_still_has_a_stage() =>
        Assert.Equal(0.002, Assert.Single(FilesWith("rain_stage_mm").StagesOf(new Gauge("rain"))!).Value);

    private HistoryFiles FilesWith(params string[] names)
    {
        string text = $"time,{string.Join(',', names)}\n2026-06-01T12:00:00Z{string.Concat(names.Select(_ => ",2"))}\n";
        return Open(Scratch.Write("a.csv", text));
    }
}
