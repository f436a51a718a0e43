using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Tests.Configuration;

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

    [Theory]
    [InlineData("hill_rain_in", 25.4, "Amount")]
    [InlineData("hill_rain_cumulative_mm", 1, "Total")]
    [InlineData("hill rain (in/h)", 25.4, "Intensity")]
    public void A_new_gauge_is_written_to_report_as_its_history_does(string name, double size, string form)
    {
        Gauge gauge = Gauge.OfRain("hill") with { Sensor = FilesWith(name).All[0].RainSensor() };

        Sensor written = RiverYaml
            .Parse(ConfigurationEditor.AddOrAmend("gauges:\n  town: {}\n", gauge))
            .Gauges.Single(one => one.IsRain)
            .Sensor;

        Assert.Equal((size, Enum.Parse<RainForm>(form)), (written.MillimetresPerUnit, written.RainForm));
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
        Assert.Null(FilesWith("town").SeriesOf(Gauge.OfRain("town-rain")));
        Assert.Contains("is rain", Refusal(() => files.Stages(files.Find("hill_rain_mm"))));
        Assert.Contains("cannot be a record of rain", Refusal(() => files.Rain(files.Find("town"), Counter)));
    }

    [Fact]
    public void A_town_that_is_called_Rain_still_has_a_stage() =>
        Assert.Equal(0.002, Assert.Single(FilesWith("rain_stage_mm").StagesOf(new Gauge("rain"))!).Value);

    [Fact]
    public void A_name_that_fits_only_the_wrong_kind_of_series_is_told_so()
    {
        HistoryFiles files = FilesWith("hill_rain_mm", "town_stage_m");

        Assert.Contains("'hill_rain_mm' is rain", Refusal(() => files.Find("hill")));
        Assert.Contains("'town_stage_m' is not named as rain", Refusal(() => files.Find("town", Measure.Rain)));
    }

    [Theory]
    [InlineData(24)]
    [InlineData(1000)]
    public void A_running_total_is_refused_unless_it_is_named_as_one(int hoursBetweenResets)
    {
        double[] amounts = Showers();
        double[] totals =
        [
            .. amounts.Select((_, hour) => amounts[(hour - (hour % hoursBetweenResets))..(hour + 1)].Sum()),
        ];

        Assert.Contains("looks like a running total", Refusal(() => Hourly("hill_rain_mm", totals)));
        Assert.Equal(totals.Length, Hourly("hill_rain_cumulative_mm", totals).Length);
        Assert.Equal(amounts.Length, Hourly("hill_rain_mm", amounts).Length);
    }

    [Fact]
    public void A_record_of_only_the_wet_intervals_is_remarked_on()
    {
        Hourly("hill_rain_mm", Showers());
        Assert.DoesNotContain(Notes, note => note.Contains("is never 0"));

        Hourly("hill_rain_mm", [.. Showers().Where(amount => amount > 0)]);
        Assert.Contains(Notes, note => note.Contains("is never 0"));
    }

    private static double[] Showers()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 1000).Select(hour => hour % 50 < 15 ? random.Next(1, 9) : 0.0)];
    }

    private Reading[] Hourly(string name, double[] values)
    {
        IEnumerable<string> rows = values.Select(
            (value, hour) => $"{Instant.FromUtc(2026, 1, 1, 0, 0) + Duration.FromHours(hour)},{value}\n"
        );
        return Open(Scratch.Write("a.csv", $"time,{name}\n{string.Concat(rows)}")).StagesOf(Counter)!;
    }

    private HistoryFiles FilesWith(params string[] names)
    {
        string text = $"time,{string.Join(',', names)}\n2026-06-01T12:00:00Z{string.Concat(names.Select(_ => ",2"))}\n";
        return Open(Scratch.Write("a.csv", text));
    }
}
