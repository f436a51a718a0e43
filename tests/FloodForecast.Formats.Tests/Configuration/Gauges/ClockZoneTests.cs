using System.Text;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Formats.Tests.Configuration.Gauges;

public class ClockZoneTests
{
    private const string Berlin = "time_zone: Europe/Berlin";

    [Theory]
    [InlineData("", Berlin, 11, "Europe/Berlin")]
    [InlineData("version: 2", Berlin, 11, "Europe/Berlin")]
    [InlineData("version: 2", Berlin + ", payload: { time_zone: Asia/Tokyo }", 3, "Asia/Tokyo")]
    [InlineData("version: 1", Berlin, 12, null)]
    [InlineData("version: 1", "payload: { time_zone: Asia/Tokyo }", 3, null)]
    [InlineData(Berlin, "", 12, null)]
    public void Noon_with_no_offset_is_read_as_the_version_says(string top, string keys, int hour, string? clockZone)
    {
        SiteSettings site = Parse($"{top}\ngauges:\n  town: {{ {keys} }}");

        Assert.Equal(hour, HourOfNoon(site, "gauges/town/stage", "town"));
        Assert.Equal(clockZone, site.Gauges[0].ClockZone?.Id);
    }

    [Fact]
    public void Gauges_on_one_topic_keep_their_own_zones()
    {
        SiteSettings site = Parse(
            """
            gauges:
              east: { topic: net, payload: { device: id }, time_zone: Asia/Tokyo }
              west: { topic: net, payload: { device: id }, time_zone: Europe/Berlin }
            """
        );

        Assert.Equal((3, 11), (HourOfNoon(site, "net", "east"), HourOfNoon(site, "net", "west")));
    }

    [Theory]
    [InlineData(1, Berlin, true)]
    [InlineData(1, Berlin + ", payload: { time_zone: UTC }", false)]
    [InlineData(1, "time_zone: UTC", false)]
    [InlineData(2, Berlin, false)]
    public void Version_1_warns_where_version_2_would_read_otherwise(int version, string keys, bool warns)
    {
        SiteSettings site = Parse($"version: {version}\ngauges:\n  town: {{ {keys} }}");

        Assert.Equal(warns, site.Warnings.Any(text => text.Contains("Write 'version: 2'", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_file_with_no_version_warns_where_version_1_read_otherwise() =>
        Assert.Contains(Parse($"gauges:\n  town: {{ {Berlin} }}").Warnings, text => text.Contains("no 'version'"));

    private static SiteSettings Parse(string text) => new ConfigurationFile("a.yaml").Parse(text);

    private static int HourOfNoon(SiteSettings site, string topic, string device)
    {
        byte[] payload = Encoding.UTF8.GetBytes($$"""{"id":"{{device}}","time":"2026-01-01 12:00","stage":2}""");
        DecodedMessage? message = site.Switchboard.Decode(topic, payload, Instant.FromUtc(2026, 1, 2, 0, 0), false);
        return Assert.Single(message!.Readings).Reading.Reading.Time.InUtc().Hour;
    }
}
