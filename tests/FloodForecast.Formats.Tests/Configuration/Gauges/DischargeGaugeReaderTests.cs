using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Tests.Configuration.Gauges;

public class DischargeGaugeReaderTests
{
    private const string Channel = "{ length: 9km, slope: 0.001, manning: 0.03, bottom_width: 20 }";

    [Theory]
    [InlineData("levels: { warning: 250 }", 250, "250 m³/s")]
    [InlineData("levels: { warning: { discharge: 250, probability: 30% } }", 250, "250 m³/s")]
    [InlineData("unit: cfs, levels: { warning: 10000cfs }", 283.168466, "10000 cfs")]
    [InlineData("unit: cfs, units: metres, levels: { warning: 10000cfs }", 283.168466, "283 m³/s")]
    [InlineData("units: feet, levels: { warning: 10m3/s }", 10, "353 cfs")]
    [InlineData("unit: L/s, levels: { warning: 12.5 l/s }", 0.0125, "12.5 l/s")]
    [InlineData("unit: ML/d, levels: { warning: 8640ML/d }", 100, "8640 ML/d")]
    public void A_level_is_a_discharge_and_is_shown_in_the_gauges_unit(string keys, double discharge, string shown)
    {
        Gauge gauge = RiverYaml.Parse(Town(keys)).Gauges[0];

        double stage = gauge.Levels.At(Instant.MaxValue)[0].Stage;
        Assert.Equal(new PublishedStage(Stage: null, discharge), gauge.Published(stage));
        Assert.Equal(shown, gauge.Units.Height(stage));
        Assert.Equal("gauges/town/discharge", gauge.Topic);
    }

    [Theory]
    [InlineData("datum: 1m", "this is for a gauge with a stage")]
    [InlineData("rating: { coefficient: 1, exponent: 2 }", "this is for a gauge with a stage")]
    [InlineData("sensor_height: 6m", "this is for a gauge with a stage")]
    [InlineData("unit: cm", "a unit of discharge")]
    [InlineData("levels: { warning: 4.5m }", "is not a discharge")]
    [InlineData("levels: { warning: 0 }", "is outside")]
    [InlineData("unit: cfs, levels: { warning: 9000 }", "9000cfs or 9000m3/s")]
    [InlineData("units: feet, levels: { warning: 9000 }", "9000cfs or 9000m3/s")]
    [InlineData("alerts: { rise: 0.5m/h }", "such as 50m3/s/h")]
    [InlineData("alerts: { rise: 50m3/s }", "such as 50m3/s/h")]
    [InlineData("levels: { warning: 50 }, alerts: { clear_below: 50 }", "could never clear")]
    [InlineData("limits: { lowest: 10, highest: 5 }", "'lowest' must be below")]
    [InlineData("backup: staff", "measures stage, so it cannot stand in")]
    public void A_mistake_names_its_cause(string keys, string message) =>
        Assert.Contains(message, RiverYaml.OnlyMistake(Town(keys)));

    [Fact]
    public void The_whole_files_rate_of_rise_is_a_height_and_is_not_inherited_but_its_times_are()
    {
        Gauge gauge = RiverYaml.Parse($"alerts: {{ rise: 0.5m/h, clear_after: 1h }}\n{Town("")}").Gauges[0];

        Assert.False(gauge.IsWatched);
        Assert.Equal(Duration.FromHours(1), gauge.Alerts.ClearAfter);
    }

    [Fact]
    public void A_survey_cannot_end_at_a_gauge_with_discharge_alone()
    {
        string reach = $"reaches: {{ r: {{ upstream: [staff], downstream: town, horizon: 3h, channel: {Channel} }} }}";

        Assert.Contains("a survey forecasts stage", RiverYaml.OnlyMistake($"{Town("")}\n{reach}"));
    }

    private static string Town(string keys) => $"gauges: {{ town: {{ measures: discharge, {keys} }}, staff: {{}} }}";
}
