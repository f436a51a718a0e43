using System.Text;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Tests.Configuration;

namespace FloodForecast.Formats.Tests.Telemetry;

public class RainPayloadTests
{
    private const string Topic = "gauges/hill/rain";

    private static readonly Instant Noon = Instant.FromUtc(2026, 6, 1, 12, 0);

    [Theory]
    [InlineData("", """{"time": "2026-06-01T12:00:00Z", "rain": 1.4}""", 1.4, "Amount")]
    [InlineData("", "1.4", 1.4, "Amount")]
    [InlineData("unit: in", "0.1", 2.54, "Amount")]
    [InlineData("reports: totals, scale: 0.1", "72000", 7200, "Total")]
    [InlineData("reports: totals, tip: 0.01in", "100", 25.4, "Total")]
    [InlineData("reports: tips, tip: 0.2mm", "1", 0.2, "Tips")]
    [InlineData("unit: in/h", "0.5", 12.7, "Intensity")]
    [InlineData("payload: { format: csv }", "2026-06-01T12:00:00Z,3.2", 3.2, "Amount")]
    [InlineData("payload: { format: senml }", """[{"n": "rain", "u": "m", "v": 0.002}]""", 2, "Amount")]
    [InlineData("payload: { format: senml }, tip: 0.5mm", """[{"n": "rain", "u": "count", "v": 3}]""", 1.5, "Amount")]
    [InlineData(
        "payload: { format: senml }, unit: mm/h",
        """[{"n": "rain", "u": "m/s", "v": 1e-6}]""",
        3.6,
        "Intensity"
    )]
    [InlineData(
        $"topic: {Topic}, payload: {{ format: chirpstack, value: count }}, reports: totals, tip: 0.2mm",
        """{"time": "2026-06-01T12:00:00Z", "deviceInfo": {"deviceName": "hill"}, "object": {"count": 50}}""",
        10,
        "Total"
    )]
    public void A_message_gives_millimetres_and_says_what_they_mean(
        string keys,
        string message,
        double value,
        string form
    )
    {
        (Reading reading, ReadingFlag flag) = Assert.Single(Decode(SiteWith(keys), message).Readings).Reading;

        Assert.Equal(new Reading(Noon, value) { Form = Enum.Parse<RainForm>(form) }, reading);
        Assert.True(flag.IsUsable());
    }

    [Theory]
    [InlineData("-0.2")]
    [InlineData("9999")]
    [InlineData("1e200")]
    public void A_failed_measurement_is_kept_and_not_used(string message) =>
        Assert.Equal(ReadingFlag.Range, Assert.Single(Decode(SiteWith(""), message).Readings).Reading.Flag);

    [Theory]
    [InlineData("", """{"time": "2026-06-01T12:00:00Z", "stage": 1.4}""", "there is no \"rain\"")]
    [InlineData("", """{"gauge": "hill", "time": "2026-06-01T12:00:00Z", "stage_m": 1}""", "measures rain")]
    [InlineData("payload: { format: senml }", """[{"n": "rain", "u": "mm/h", "v": 2}]""", "reports amounts")]
    public void Anything_but_its_rain_is_refused(string keys, string message, string expected)
    {
        DecodedMessage decoded = Decode(SiteWith(keys), message);

        Assert.Empty(decoded.Readings);
        Assert.Contains(expected, decoded.Fault);
    }

    [Theory]
    [InlineData("")]
    [InlineData("reports: totals, tip: 0.2mm")]
    [InlineData("unit: in/h, payload: { format: csv }")]
    public void A_published_reading_keeps_its_form_however_the_gauge_reports(string keys)
    {
        SiteSettings site = SiteWith(keys);
        foreach (RainForm form in Enum.GetValues<RainForm>())
        {
            var sent = new Reading(Noon, 1.25) { Form = form };

            byte[] payload = ReadingPayload.Encode(site.Gauges[0], sent).Payload;

            Assert.Equal(sent, Assert.Single(Decode(site, Encoding.UTF8.GetString(payload)).Readings).Reading.Reading);
        }
    }

    [Theory]
    [InlineData("levels: { warning: 20 }", "unknown key 'levels'")]
    [InlineData("reports: tips", "'tip' is missing")]
    [InlineData("reports: total", "'total' is not a way to report rain")]
    [InlineData("tip: 0.2", "say whether '0.2' is 0.2mm or 0.2in")]
    [InlineData("tip: 0.2mm, unit: in", "has no 'unit'")]
    [InlineData("unit: mm/h, reports: totals", "is a unit of intensity")]
    [InlineData("unit: m3/s", "a unit of rain")]
    public void A_key_that_does_not_fit_a_rain_gauge_is_a_mistake(string keys, string expected) =>
        Assert.Contains(expected, RiverYaml.OnlyMistake(Yaml(keys)));

    [Fact]
    public void A_rain_gauge_takes_no_rate_of_rise_from_the_defaults()
    {
        Gauge hill = RiverYaml.Parse($"alerts: {{ rise: 0.3m/h }}\n{Yaml("")}").Gauges[0];

        Assert.False(hill.IsWatched);
    }

    [Fact]
    public void The_manuals_rain_gauges_report_as_it_says()
    {
        string page = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "rain.md"));

        SiteSettings site = RiverYaml.Parse(page.Split("```yaml")[1].Split("```")[0]);

        Assert.Equal(
            [(RainForm.Amount, 1), (RainForm.Total, 0.2), (RainForm.Intensity, 25.4)],
            site.Gauges.Select(gauge => (gauge.Sensor.RainForm, gauge.Sensor.MillimetresPerUnit))
        );
    }

    private static string Yaml(string keys) => $"gauges: {{ hill: {{ measures: rain, {keys} }} }}";

    private static SiteSettings SiteWith(string keys) => RiverYaml.Parse(Yaml(keys));

    private static DecodedMessage Decode(SiteSettings site, string message) =>
        site.Switchboard.Decode(Topic, Encoding.UTF8.GetBytes(message), Noon, mayBeOld: false)!;
}
