using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Formats.Tests.Configuration;

public class SourcesTests
{
    [Fact]
    public void A_polled_gauge_subscribes_to_nothing_and_its_reach_waits_for_it()
    {
        SiteSettings settings = RiverYaml.Parse(
            """
            sources: { usgs: { key: "${INFLUX_TOKEN}" } }
            gauges:
              upper: { source: { station: "USGS:USGS-02335000", series: abc, interval: 30m } }
              town: {}
            reaches:
              r:
                upstream: [upper]
                downstream: town
                step: 15m
                horizon: 6h
                channel: { length: 40km, slope: 0.0005, manning: 0.035, bottom_width: 50 }
            """
        );

        Assert.Equal(["gauges/town/stage"], settings.Subscriptions.Select(one => one.Filter));
        Assert.Null(settings.Switchboard.Decode("gauges/upper/stage", "1"u8.ToArray(), default, mayBeOld: false));
        Assert.Equal("usgs:02335000#abc", settings.Sources.Stations["upper"].Written);
        Assert.Equal("s3cret", settings.Sources.Settings["usgs"].Key);
        Assert.Equal(Duration.FromMinutes(150), settings.Reaches[0].Grace);
    }

    [Fact]
    public void An_address_takes_its_gauges_unit_and_zone_and_shows_no_secret()
    {
        SiteSettings settings = RiverYaml.Parse(
            """
            gauges:
              weir:
                unit: cm
                time_zone: Europe/Berlin
                source: { url: "https://example.org/a?k=${INFLUX_TOKEN}", header: "X-Key: ${INFLUX_TOKEN}" }
            """
        );

        Station station = settings.Sources.Stations["weir"];
        Assert.Equal(("cm", "Europe/Berlin", "s3cret"), (station.Unit, station.GaugeZone?.Id, station.Header?.Value));
        Assert.DoesNotContain("s3cret", $"{station} {station.Header} {settings.Gauges[0].Feed}");
    }

    [Fact]
    public void A_bare_level_at_a_station_in_feet_is_warned_of()
    {
        SiteSettings settings = RiverYaml.Parse("gauges: { a: { source: 'usgs:02335450', levels: { warning: 9 } } }");

        Assert.Contains(settings.Warnings, warning => warning.Contains("a bare number is in metres, though USGS"));
    }

    [Theory]
    [InlineData("source: 02335450", "Write a provider and a station")]
    [InlineData("source: 'usgs:2335450'", "Keep any 0 at its start")]
    [InlineData("source: 'usg:02335450'", "is not a provider of readings")]
    [InlineData("source: 'usgs:02335450', topic: a/b", "Leave out either this or 'source'")]
    [InlineData("source: { station: 'usgs:02335450', unit: ft }", "unknown key 'unit'")]
    [InlineData("source: { interval: 5m }", "'station' is missing")]
    [InlineData("source: 'https://me:pw@example.org/'", "may hold no password")]
    [InlineData("source: 'https://example.org/{start}'", "only {from} and {until}")]
    [InlineData("source: { url: 'https://example.org/', header: token }", "expected a name and a value")]
    [InlineData("source: 'usgs:02335450' }, b: { source: 'usgs:02335450'", "has the same source")]
    [InlineData("measures: rain, forecast_source: open-meteo", "'latitude' and 'longitude'")]
    [InlineData("measures: rain, latitude: 1, longitude: 1, forecast_source: met-norway", "who is asking")]
    [InlineData("forecast_source: open-meteo", "this is for a rain gauge")]
    public void A_wrong_source_is_refused_with_its_cause(string keys, string cause) =>
        Assert.Contains(cause, RiverYaml.OnlyMistake($"gauges: {{ a: {{ {keys} }} }}"));
}
