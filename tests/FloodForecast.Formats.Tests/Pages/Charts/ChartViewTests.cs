using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;

namespace FloodForecast.Formats.Tests.Pages.Charts;

public class ChartViewTests
{
    private static readonly Axis ZeroToTen = NumberAxis.Around("stage", [0, 10]);

    [Fact]
    public void A_chart_with_no_data_has_axes_and_no_shape_or_legend()
    {
        Instant noon = Instant.FromUtc(2026, 7, 6, 12, 0);
        var chart = new Chart("empty", TimeAxis.Between(noon, noon, DateTimeZone.Utc), NumberAxis.Around("stage", []));
        chart.AddLine(ChartStyle.Observed, "readings", []);
        chart.AddBand("band", []);
        chart.AddDots("gaugings", []);

        string html = ViewRenderer.Render<ChartView>(chart);

        Assert.Contains(">12:00</text>", html);
        Assert.Contains(">0.00</text>", html);
        Assert.Contains("<figcaption></figcaption>", html);
        Assert.DoesNotContain("<path", html);
        Assert.DoesNotContain("NaN", html);
    }

    [Fact]
    public void A_line_breaks_at_a_gap_and_a_lone_point_is_a_dot()
    {
        var chart = new Chart("gap", ZeroToTen, ZeroToTen);

        chart.AddLine(ChartStyle.Observed, "readings", [new(0, 0), new(1, 5), new(9, 10)], longestGap: 2);

        Assert.Contains("d=\"M0 1000L100 500M900 0h.01\"", ViewRenderer.Render<ChartView>(chart));
    }

    [Fact]
    public void Rain_hangs_as_the_mean_of_the_gauges_that_measured_it_and_a_gap_is_shaded()
    {
        Instant Minute(int minute) => Instant.FromUtc(2026, 7, 6, 12, 0) + Duration.FromMinutes(minute);
        var chart = new Chart("rain", TimeAxis.Between(Minute(0), Minute(60), DateTimeZone.Utc), ZeroToTen);
        RainInterval[] hill = [RainInterval.Between(Minute(0), Minute(30), 8)];
        RainInterval[] ridge = [RainInterval.Between(Minute(0), Minute(15), 0)];

        chart.ShowRain(DisplayUnits.Metric).AddMeasured("rain", [hill, ridge], until: Minute(45));

        string html = ViewRenderer.Render<ChartView>(chart);
        Assert.Contains("rain, mm per 15 min", html);
        Assert.Contains("class=\"rain\" d=\"M0 0H212.5V500H0ZM250 0H462.5V1000H250Z\"", html);
        Assert.Contains("class=\"unmeasured\" d=\"M500 0H750V1000H500Z\"", html);
    }

    [Fact]
    public void A_level_is_drawn_only_if_it_lies_within_the_chart()
    {
        var chart = new Chart("levels", ZeroToTen, ZeroToTen);
        chart.AddLevel("warning", 7.5);
        chart.AddLevel("danger", 11);

        string html = ViewRenderer.Render<ChartView>(chart);

        Assert.Contains("y=\"25.00%\" dy=\"-4\">warning</text>", html);
        Assert.DoesNotContain("danger", html);
    }

    [Fact]
    public void Markup_in_any_name_stays_text()
    {
        const string Hostile = "\"><script>";
        Axis axis = NumberAxis.Around(Hostile, [0, 10]);
        var chart = new Chart(Hostile, axis, axis);
        chart.AddLine(ChartStyle.Observed, Hostile, [new(0, 0)]);
        chart.AddLevel(Hostile, 5);

        string html = ViewRenderer.Render<ChartView>(chart);

        Assert.DoesNotContain("<script>", html);
        Assert.Contains("</svg>&quot;&gt;&lt;script&gt;</span>", html);
    }
}
