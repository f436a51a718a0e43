using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Tests.History.Files;

/// <summary>
/// Real exports of agencies and loggers. Each expected time and number was read from the raw text. A time with no
/// zone is expected in UTC, unless its agency or its format keeps one clock.
/// </summary>
public sealed class ExportTests : HistoryTest
{
    [Theory]
    [InlineData("arso.csv", "1980-01-04T00:00Z", 0.86)]
    [InlineData("arso.csv", "1980-01-04T00:00Z", 108)]
    [InlineData("berlin_wasserportal.csv", "2024-01-03T00:00Z", 2.08)]
    [InlineData("bom_kiwis.csv", "2010-01-02T00:00+10:00", 3.71)]
    [InlineData("bom_sos2_waterml2.xml", "2019-02-10T23:00+10:00", 5.78)]
    [InlineData("chmi.json", "2020-01-05T00:00Z", 2.01)]
    [InlineData("ehyd_tagesmittel.csv", "2012-12-31T00:00Z", 2349.84)]
    [InlineData("falls.shef", "1996-12-26T00:00Z", 0.205 * 1000 * CubicFoot)]
    [InlineData("hidroweb.zip", "2020-11-04T00:00Z", 2.58)]
    [InlineData("hidroweb_cotas.csv", "2020-11-04T00:00Z", 2.58)]
    [InlineData("hidroweb_cotas.csv", "2020-12-17T07:00Z", 1.71)]
    [InlineData("hilltop.xml", "2023-01-01T00:15+12:00", 18.1)]
    [InlineData("hobo_u20.csv", "2017-07-26T17:00-04:00", 0.757 * Foot)]
    [InlineData("insitu_troll.csv", "2014-03-19T16:20:22Z", 9.188)]
    [InlineData("lubw_w.uvf", "2016-08-13T00:30Z", 0.68)]
    [InlineData("meteolt.json", "2024-01-02T00:00Z", 1.62)]
    [InlineData("mlit_hourly.dat", "2004-02-01T00:00Z", 0.45)]
    [InlineData("mlit_rain_sjis.dat", "2026-03-03T05:20Z", 1)]
    [InlineData("nivus_pcm4.txt", "2014-04-17T11:50Z", 0.06)]
    [InlineData("nrfa_gdf.csv", "1970-07-08T00:00Z", 0.051)]
    [InlineData("nve_hydapi.json", "2024-01-02T11:00Z", 1.937256)]
    [InlineData("nve_vardat.txt", "1973-12-15T12:00Z", 6.86907)]
    [InlineData("opw_data.csv", "2021-02-11T12:45Z", 1.688)]
    [InlineData("opw_group.csv", "2021-06-15T22:15Z", 0.339)]
    [InlineData("rws_waterinfo_2020.csv", "2020-05-07T00:10+01:00", -0.51)]
    [InlineData("rws_waterinfo_2020.csv", "2020-05-07T23:50+01:00", -0.69)]
    [InlineData("rws_waterinfo_2023.csv", "2022-01-01T00:40+01:00", 0.82)]
    [InlineData("solinst_comma.csv", "2016-11-23T19:00Z", 18.1303)]
    [InlineData("solinst_comma.csv", "2016-11-23T19:00Z", 9.182)]
    [InlineData("solinst_edge.csv", "2017-05-03T13:00Z", 19.1932)]
    [InlineData("solinst_edge.csv", "2017-05-03T13:00Z", 7.849)]
    [InlineData("solinst_edge.lev", "2017-03-09T20:45Z", 14.513)]
    [InlineData("solinst_edge.xle", "2017-05-03T13:15Z", 19.1968)]
    [InlineData("solinst_gold.csv", "2017-05-02T13:00Z", 9.23561)]
    [InlineData("solinst_gold.csv", "2017-05-02T13:00Z", 8.936)]
    [InlineData("sts_dln70.txt", "2013-09-09T10:05:07Z", 10.188)]
    [InlineData("thingspeak_feeds.csv", "2020-03-03T17:47:50Z", 28.1)]
    [InlineData("usgs_waterml11.xml", "2012-10-25T01:00-05:00", 448.08 * Foot)]
    [InlineData("usgs_waterml2.xml", "2014-09-02T00:00Z", 2750 * CubicFoot)]
    public void An_export_gives_its_values_at_their_times(string file, string time, double value)
    {
        Instant instant = Instant.FromDateTimeOffset(DateTimeOffset.Parse(time, null));

        IEnumerable<Series> sound = OpenExport(file).Where(series => series.Fault is null);

        IEnumerable<Reading> then = sound.SelectMany(series => series.Values).Where(one => one.Time == instant);
        Assert.Contains(then, reading => Math.Abs(reading.Value - value) < 1e-5);
    }

    [Theory]
    [InlineData("berlin_wasserportal.csv", 3)]
    [InlineData("bom_kiwis.csv", 3)]
    [InlineData("mlit_hourly.dat", 31 * 24)]
    [InlineData("nrfa_gdf.csv", 14_424)]
    [InlineData("nve_vardat.txt", 15_032)]
    [InlineData("rws_waterinfo_2023.csv", 5)]
    [InlineData("usgs_waterml11.xml", 2899)]
    public void An_export_of_one_series_gives_all_of_it_and_no_other(string file, int count) =>
        Assert.Equal(count, Assert.Single(OpenExport(file)).Values.Length);

    [Fact]
    public void An_export_of_nothing_but_gaps_gives_no_reading() =>
        Assert.Empty(OpenExport("cdec.csv").SelectMany(series => series.Values));

    private IReadOnlyList<Series> OpenExport(string file) => Open(Needs.Shared($"formats/exports/{file}")).All;
}
