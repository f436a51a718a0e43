using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Tests.History.Loggers;

/// <summary>Invented files in the formats whose lines each have a meaning.</summary>
public sealed class LoggerFormatTests : HistoryTest
{
    [Fact]
    public void Each_sensor_of_an_MIS_file_is_a_series()
    {
        Table table = Read(
            """
            <STATION>01</STATION><SENSOR>0010</SENSOR><DATEFORMAT>YYYYMMDD</DATEFORMAT>
            20200301;234500;1.500
            20200301;235000;---/[10]
            <STATION>01</STATION><SENSOR>0020</SENSOR><DATEFORMAT>DDMMYYYY</DATEFORMAT>
            01032020;234500;12.6
            02032020;000000;12.5
            <STATION>01</STATION><SENSOR>0010</SENSOR><DATEFORMAT>YYYYMMDD</DATEFORMAT>
            20200302;000000;2.250
            """
        );

        AssertSeries(table.Series[0], "01_0010", 1.5, 2.25);
        AssertSeries(table.Series[1], "01_0020", 12.6, 12.5);
    }

    [Fact]
    public void Line_protocol_has_a_series_for_each_field_and_set_of_tags()
    {
        Table table = Read(
            """
            # DML
            river,site=a level_cm=150i,note="dry" 1583106300000
            river,site=b,unit=ft value=5 1583106300000
            river,quality=bad,site=a level_cm=800i 1583106600000
            river,site=a level_cm=225i 1583107200000
            river,unit=ft,site=b value=10 1583107200000
            """
        );

        AssertSeries(table.Series[0], "a_river_level_cm", 1.5, 2.25);
        AssertSeries(table.Series[1], "b_river", 5 * Foot, 10 * Foot);
        Assert.Contains(Notes, note => note.EndsWith("not numbers: 'note'.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_timestamp_near_1970_has_the_precision_of_the_others() =>
        Assert.Equal(
            Instant.FromUtc(1970, 1, 2, 0, 0),
            Read("r h=1 86400000\nr h=2 1583107200000").Series[0].Values[0].Time
        );

    [Theory]
    [InlineData("K", 1999)]
    [InlineData("1800 1900", 1899)]
    public void UVF_runs_on_into_the_next_century(string centuries, int year)
    {
        Table table = Read(
            $"""
            *Z
            Wasserstand    cm             {centuries}
            Alder          0         0         0
            99123123450001010015
            9912312345 150
            0001010000 -777
            0001010015 225
            """
        );

        Assert.Equal("Alder_Wasserstand", table.Series[0].Name);
        Assert.Equal(
            [new(Instant.FromUtc(year, 12, 31, 23, 45), 1.5), new(Instant.FromUtc(year + 1, 1, 1, 0, 15), 2.25)],
            table.Series[0].Values
        );
    }

    [Theory]
    [InlineData(".A ALD 20200301 Z DH2345/DUS/HG 1.5/TA 7/DH24/HG 2.25", "ALD_HG_stage", 1.5, 2.25)]
    [InlineData(".A ALD 200301 E DH1845/HG 5:ice:\n.A1 DH1850/HG 80B/DH19/HG 10E", "ALD_HG_stage", 5 * Foot, 10 * Foot)]
    [InlineData(
        ".E ALD 20200301 CS DH1745/QR/DIN5/1/M/\n.E1 /2",
        "ALD_QR_discharge",
        1000 * CubicFoot,
        2000 * CubicFoot
    )]
    [InlineData(".E ALD 20200301 DH2345/PPC/DIN15\n.E1 25/1.0", "ALD_PPC_rain", 6.35, 25.4)]
    public void SHEF_follows_its_zone_its_units_and_its_interval(
        string text,
        string name,
        double first,
        double second
    ) => AssertSeries(Assert.Single(Read(text).Series), name, first, second);

    [Theory]
    [InlineData(".B ALD 20200301 DH12/HG\nALD 5\n.END", "only its formats .A and .E")]
    [InlineData(".A ALD 0301 Z DH12/HG 5", "has no year")]
    [InlineData(".A ALD 20200301 Z DH12/DRH-1/HG 5", "'DRH-1' is not read")]
    [InlineData("river level=1.5", "no timestamp")]
    [InlineData("r h=1 1583106300\nr h=2 1583107200000000000", "not in the precision of the other")]
    public void What_is_not_read_is_refused(string text, string cause) =>
        Assert.Contains(cause, Refusal(() => Read(text)));
}
