using System.Text;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Uploads;

namespace FloodForecast.Formats.Tests.History.Layout;

/// <summary>Tables that would give plausible but wrong readings if one part of them were overlooked.</summary>
public sealed class MisleadingTableTests : LayoutTest
{
    [Theory]
    [InlineData("time,h¶@09:00,125¶Unit: cm¶Time zone: UTC+1", "08:00=1.25")]
    [InlineData("time,h¶@09:00,125¶¶# All values in cm¶# Times are CET", "08:00=1.25")]
    [InlineData("time,h¶@09:00,125¶@10:00,-1¶Unit,cm¶Missing value: -1", "09:00=1.25")]
    [InlineData("Unit: cm¶time,h¶@09:00,125¶Levels in mm", "09:00=1.25")]
    [InlineData("time,h¶@09:00,1.25¶Accuracy in mm¶Exported 12:00 CET", "09:00=1.25")]
    public void A_footer_counts_where_the_titles_are_silent(string text, string reading) =>
        Assert.Equal($"03-14 {reading}", ReadingsIn(text));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void The_footer_of_a_long_table_is_found(string name)
    {
        string rows = Each(0, 1439, minute => $"2024-03-14 {minute / 60:00}:{minute % 60:00},125", "\r\n");
        var encoding = Encoding.GetEncoding(name);

        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes($"time,h\r\n{rows}\r\nUnit: cm\r\n")];

        Assert.Equal(1.25, Assert.Single(OpenBytes(bytes).All).Values[0].Value);
    }

    [Theory]
    [InlineData(
        "@01:00,51.5,7.1,1¶@02:00,51.5,7.1,2¶@03:00,52.5,7.1,7¶@04:00,52.5,7.1,8",
        "51.5_7.1=1 2; 52.5_7.1=7 8"
    )]
    [InlineData("@01:00,5.1,7,1¶@01:00,5.1001,7,7¶@02:00,5.1,7,2¶@02:00,5.1001,7,8", "5.1_7=1 2; 5.1001_7=7 8")]
    [InlineData("@01:00,5.1,7,1¶@02:00,5.1,7,2¶@03:00,5.1001,7,3¶@04:00,5.1001,7,4", "h=1 2 3 4")]
    [InlineData("@01:00,5.1,7.1,1¶@02:00,5.1,7.1,2¶@03:00,0,0,3¶@04:00,0,0,4", "h=1 2 3 4")]
    public void Coordinates_part_stations_but_not_a_wandering_fix(string rows, string series) =>
        Assert.Equal(series, ValuesIn($"time,lat,lon,h¶{rows}"));

    [Theory]
    [InlineData("Level (m) x100")]
    [InlineData("Level (m*100)")]
    [InlineData("Level (×100) [m]")]
    [InlineData("Level [m] / 100")]
    [InlineData("level_m_x100")]
    [InlineData("Level x 100")]
    public void A_factor_in_a_heading_is_refused_until_the_unit_is_given(string heading)
    {
        string text = $"time,{heading}¶@09:00,125";
        Assert.Contains("factor", Refusal(() => ReadBrief(text).Series[0].AsStage()));

        Options = Options with { Unit = "cm" };
        Assert.Equal("03-14 09:00=1.25", ReadingsIn(text));
    }

    [Theory]
    [InlineData("1.2 -9.99 1.3", "1.2 1.3")]
    [InlineData("-1.2 -99.9 -9.99 1.3", "-1.2 1.3")]
    [InlineData("-9.5 -9.99 -9.7", "-9.5 -9.99 -9.7")]
    [InlineData("-8 -9.99 2", "-8 -9.99 2")]
    public void A_short_mark_is_a_gap_only_far_from_the_values(string written, string kept)
    {
        IEnumerable<string> rows = written.Split(' ').Select((value, hour) => $"@0{hour}:00,{value}");
        Assert.Equal($"h={kept}", ValuesIn($"time,h¶{string.Join('¶', rows)}"));
    }

    [Theory]
    [InlineData("28/02/2567 09:00,1¶29/02/2567 09:00,2")]
    [InlineData("2567-02-28 09:00,1¶2567-02-29 09:00,2")]
    public void Buddhist_years_are_converted(string rows)
    {
        Series series = Assert.Single(ReadBrief($"time,h¶{rows}").Series);

        Assert.Equal(Instant.FromUtc(2024, 2, 29, 9, 0), series.Values[1].Time);
        AssertNoted("Buddhist");
    }

    [Theory]
    [InlineData(2042)]
    [InlineData(2204)]
    [InlineData(2524)]
    public void A_row_with_a_mistyped_year_is_left_out(int year)
    {
        string text = $"time,h¶@01:00,1¶{year}-03-14 02:00,2¶@03:00,3";

        Assert.Equal("h=1 3", ValuesIn(text));
        Assert.Equal(2, ReadBrief(text).Times.Count());
        AssertNoted("mistyped");
    }

    [Fact]
    public void A_last_row_dated_centuries_ahead_is_kept_for_the_daemon_to_flag()
    {
        Assert.Equal("h=1 2 3", ValuesIn("time,h¶@01:00,1¶@02:00,2¶2999-01-01 00:00,3"));
        AssertNoted("Check their years");
    }

    [Fact]
    public void A_series_dated_centuries_ahead_is_refused() =>
        Assert.Contains("dated after 2100", ValuesIn("time,h¶2924-03-14 01:00,1¶2924-03-14 02:00,2"));

    [Theory]
    [InlineData("date,time,h¶2024-03-14T00:00:00Z,15:00,1")]
    [InlineData("date,time,h¶2024-03-14T00:00:00.000+01:00,16:00,1")]
    [InlineData("date,time,half,h¶45365,03:00,PM,1")]
    [InlineData("date,half,h¶45365.125,PM,1")]
    [InlineData("year,month,day,hour,half,h¶2024,3,14,3,PM,1")]
    [InlineData("date,time,half,h¶2024-03-14,3:00,ＰＭ,1")]
    [InlineData("date,half,time,h¶2024-03-14,午後,3:00,1")]
    [InlineData("date,time,h¶2024-03-14,3:00 ＰＭ,1")]
    [InlineData("date,time,h¶2024-03-14,오후 3:00,1")]
    [InlineData("time,h¶@오후 3:00,1")]
    [InlineData("time,h¶2024. 3. 14. 오후 3:00:00,1")]
    [InlineData("time,h¶2024年3月14日 下午3时,1")]
    [InlineData("time,h¶@15,1")]
    [InlineData("time,h¶3/14/2024 3 PM,1")]
    public void Three_in_the_afternoon_is_read_however_it_is_written(string text) =>
        Assert.Equal("03-14 15:00=1", ReadingsIn(text));

    [Theory]
    [InlineData("time,h¶@오전 12:30,1¶@오후 12:30,2", "03-14 00:30=1, 03-14 12:30=2")]
    [InlineData("utc,clock,h¶2024-03-14T00:00Z,01:00,1¶2024-03-14T01:00Z,02:00,2", "03-14 00:00=1, 03-14 01:00=2")]
    [InlineData("@12,5¶2024-03-15 13,5", "03-14 00:00=12.5, 03-15 00:00=13.5")]
    public void What_only_looks_like_a_clock_moves_no_time(string text, string readings) =>
        Assert.Equal(readings, ReadingsIn(text));

    [Theory]
    [InlineData("")]
    [InlineData("1990-01-01 00:00:00;1999-12-31 23:59:59;12.0;55.4;13.1¶")]
    public void The_periods_and_places_of_a_station_are_no_series(string earlier)
    {
        string text =
            "Stationsnamn;Stationsnummer¶Alby;123¶¶Parameternamn;Enhet¶Vattenstånd;cm¶¶"
            + "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);Latitud (decimalgrader);Longitud¶"
            + $"{earlier}2000-01-01 00:00:00;2024-12-31 23:59:59;10.0;55.5;13.0¶¶"
            + "Datum;Tid (UTC);Vattenstånd;Kvalitet;;Tidsutsnitt:¶"
            + "2024-03-14;06:00:00;125;G;;Senaste data¶2024-03-14;07:00:00;150;G";

        Assert.Equal("Vattenstånd=1.25 1.5", ValuesIn(text));
    }

    [Fact]
    public void The_unit_of_a_stage_is_not_given_to_the_quality_of_the_water()
    {
        Options = Options with { Unit = "cm" };

        Assert.Equal(
            "Phoenix=1.25; pH=7; TempAr=20; Turbidez=3",
            ValuesIn("time,Phoenix,pH,TempAr,Turbidez¶@09:00,125,7,20,3")
        );
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("""{"station": "Alder", "count": 0, "items": []}""")]
    [InlineData("time,level¶")]
    public void A_quiet_station_may_answer_with_no_readings(string text)
    {
        Assert.Contains("holds no series", Refusal(() => ReadBrief(text)));

        Options = Options with { MayBeEmpty = true };
        Assert.Empty(ReadBrief(text).Series);
    }

    [Theory]
    [InlineData("""{"error": "no such key", "items": []}""")]
    [InlineData("""{"success": false, "items": []}""")]
    [InlineData("""{"errors": [], "level": 1}""")]
    [InlineData("Error, invalid date")]
    public void A_failure_is_not_taken_for_a_quiet_station(string text)
    {
        Options = Options with { MayBeEmpty = true };

        Assert.Contains("holds no series", Refusal(() => ReadBrief(text)));
    }

    [Fact]
    public void An_upload_of_json_that_stops_in_mid_line_is_said_to_be_cut_short()
    {
        const string Cut = """{"time": "2024-03-14T09:00Z", "level": 3.2""";

        Assert.Equal(Cut.Length, UploadedText.WholeLength(Encoding.UTF8.GetBytes(Cut)));
        Assert.Contains("cut short", Refusal(() => Read(Cut)));
        Assert.DoesNotContain("trust_last_line", UploadedText.WhyNotWhole(Encoding.UTF8.GetBytes($"[\n{Cut}")));
        Assert.Contains("trust_last_line", UploadedText.WhyNotWhole([.. "[Data]\n2024-03-14 09:00,3.2"u8]));
    }
}
