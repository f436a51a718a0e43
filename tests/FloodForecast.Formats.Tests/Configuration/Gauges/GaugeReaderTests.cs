using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Tests.Configuration.Gauges;

public class GaugeReaderTests
{
    [Fact]
    public void A_gauges_datum_rating_and_levels_change_by_date()
    {
        const string Text = """
            gauges:
              town:
                name: Town Quay
                latitude: 51.2
                longitude: -0.5
                unit: ft
                datum: [{ value: 1ft }, { from: 2020-06-01, value: 50cm }]
                levels: [{ value: { danger: 20ft, warning: 4.5m } }, { from: 2021-01-01, value: { warning: 5m } }]
                rating:
                  - { from: 2010-01-01, value: { coefficient: 10, exponent: 2 } }
                  - { from: 2020-06-01, value: { table: [[1m, 100cfs], [2m, 50]] } }
            """;
        Instant early = Instant.FromUtc(2000, 1, 1, 0, 0);
        Instant late = Instant.FromUtc(2021, 1, 1, 0, 0);

        Gauge gauge = RiverYaml.Parse(Text).Gauges[0];

        Assert.Equal("Town Quay", gauge.Name);
        Assert.Equal((51.2, -0.5), gauge.Position);
        Assert.Equal(0.3048, gauge.MetresPerUnit);
        Assert.Equal(0.3048, gauge.Datum.At(early));
        Assert.Equal(0.5, gauge.Datum.At(late));
        Assert.Equal([new Level("warning", 4.5), new Level("danger", 6.096)], gauge.Levels.At(early));
        Assert.Equal([new Level("warning", 5)], gauge.Levels.At(late));
        Assert.Equal(90, gauge.Rating!.At(early).Discharge(3));
        Assert.Equal(2.832, gauge.Rating.At(late).Discharge(1), 0.001);
    }

    [Theory]
    [InlineData("gauges: { a: { levels: { warning: 4,5 } } }", "'5': the value is missing")]
    [InlineData("gauges: { a: { topic: t }, b: { topic: t } }", "has the same topic")]
    [InlineData("gauges: { a: { forecast_topic: t } }", "write 'measures: rain'")]
    [InlineData("gauges: { 'a/b': {} }", "Use 'a_b'")]
    public void A_mistake_names_its_cause(string text, string message) =>
        Assert.Contains(message, RiverYaml.OnlyMistake(text));

    [Theory]
    [InlineData("units: feet, levels: { warning: 12 }", "a bare number is in metres")]
    [InlineData("levels: { warning: 5, danger: 4 }", "'danger' is below")]
    [InlineData("limits: { highest: 12 }, levels: { warning: 450 }", "Is it in metres?")]
    public void A_level_that_is_probably_wrong_gets_a_warning(string keys, string message)
    {
        SiteSettings settings = RiverYaml.Parse($"gauges:\n  a: {{ {keys} }}");

        Assert.Contains(settings.Warnings, warning => warning.Contains(message));
    }
}
