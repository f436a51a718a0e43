using System.Text;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Tests.History.Layout;

/// <summary>Keys, units, zones and qualities that are stated in less usual words and places.</summary>
public sealed class OtherWordingTests : LayoutTest
{
    [Theory]
    [InlineData("elm", "oak")]
    [InlineData("40012", "40077")]
    [InlineData("H", "Q")]
    public void Blocks_after_the_values_are_series_if_the_values_leap(string first, string second) =>
        Assert.Equal(
            $"{first}=1.2 1.4; {second}=3.6 3.7",
            ValuesIn($"time,v,Kde¶@00:00,1.2,{first}¶@00:15,1.4,{first}¶@00:30,3.6,{second}¶@00:45,3.7,{second}")
        );

    [Theory]
    [InlineData("time,waterLevelCm¶@00:00,125", 1.25)]
    [InlineData("time,level-cm¶@00:00,125", 1.25)]
    [InlineData("time,cm_level¶@00:00,125", 1.25)]
    [InlineData("time,level {cm}¶@00:00,125", 1.25)]
    [InlineData("time,v,Mérték¶@00:00,125,cm", 1.25)]
    [InlineData("Water level (cm) at Alder¶time,v¶@00:00,125", 1.25)]
    [InlineData("All values are in centimetres above the zero¶time,v¶@00:00,125", 1.25)]
    [InlineData("Alarm level (cm): 350¶time,v¶@00:00,1.25", 1.25)]
    public void A_unit_is_found(string text, double metres) => Assert.Equal($"03-14 00:00={metres}", ReadingsIn(text));

    [Theory]
    [InlineData("0.1 m")]
    [InlineData("1000 m3/s")]
    [InlineData("x10 l/s")]
    public void A_unit_with_a_factor_is_not_taken_for_the_bare_unit(string unit) =>
        Assert.Equal(unit, Assert.Single(ReadBrief($"time,Alder ({unit})¶@00:00,12").Series).Unit);

    [Theory]
    [InlineData("time,Versatz,h¶@09:00,+02:00,1", "07:00")]
    [InlineData("time,h,Zeitzone¶@09:00,1,MEZ", "08:00")]
    [InlineData("time,h,Vyöhyke¶@09:00,1,Europe/Helsinki", "07:00")]
    [InlineData("time_utc,h,Vyöhyke¶@09:00,1,Europe/Helsinki", "09:00")]
    [InlineData("timeCET,h¶@09:00,1", "08:00")]
    [InlineData("UTC offset (minutes): -300¶time,h¶@09:00,1", "14:00")]
    [InlineData("UTC offset [h]: 5.5¶time,h¶@09:00,1", "03:30")]
    [InlineData("Date,Time,AM/PM,h¶2024-03-14,09:00,PM,1", "21:00")]
    [InlineData("time,Half,h¶@09:00,PM,1", "21:00")]
    [InlineData("Half,h,Time,Date¶p.m.,1,09:00,2024-03-14", "21:00")]
    [InlineData("time,UF,h¶@15:00,AM,1", "15:00")]
    [InlineData("Pvm;Klo;h¶14.3.2024;9.00;1", "09:00")]
    [InlineData("Date;Heure;h¶14.03.2024;9h;1", "09:00")]
    [InlineData("Date;Period;h¶14.03.2024;09:00-10:00;1", "10:00")]
    [InlineData("Date;Period;h¶13.03.2024;23:45 - 00:00;1", "00:00")]
    [InlineData("Date;Time;h¶14.03.2024;09:00-05:00;1", "14:00")]
    [InlineData("Times are Central Standard Time¶time,h¶@09:00,1", "15:00")]
    [InlineData("Tarih;Saat;h¶14.03.2024;8;1", "08:00")]
    public void A_clock_and_its_zone_are_found(string text, string utc) =>
        Assert.Equal($"03-14 {utc}=1", ReadingsIn(text));

    [Theory]
    [InlineData("Bewertung", "gut", "unplausibel")]
    [InlineData("Validation", "Valid", "Invalid")]
    [InlineData("valid", "1", "0")]
    [InlineData("Remark", "", "invalid")]
    public void A_condemned_value_is_left_out(string heading, string good, string bad) =>
        Assert.Equal("h=1 2", ValuesIn($"time,h,{heading}¶@00:00,1,{good}¶@00:15,7,{bad}¶@00:30,2,{good}"));

    [Fact]
    public void A_column_of_marks_for_missing_is_no_unit() =>
        Assert.Equal("a=125", ValuesIn("time,a,b (ft)¶@09:00,125,m").Split(';')[0]);

    [Fact]
    public void Min_beside_max_is_no_minute() =>
        Assert.Equal("Min=12; Max=15", ValuesIn("Date,Hour,Min,Max¶2024-03-14,9,12,15"));

    [Fact]
    public void Swedish_rain_stays_in_millimetres() =>
        Assert.Equal("03-14 09:00=3.4", ReadingsIn("time,Nederbördsmängd (mm)¶@09:00,3.4"));

    [Fact]
    public void Codes_and_scaled_ends_of_range_are_no_readings() =>
        Assert.Equal("h=1 2", ValuesIn("time,h,correction¶@00:00,1,0¶@00:15,655.35,0¶@00:30,2,0"));

    [Theory]
    [InlineData("2024-03-14 00:15,elm,1.ÿ5")]
    [InlineData("2024-03-14 00:15,eÿlm,1.5")]
    [InlineData("2024-03-14 00:15,eém,1.5")]
    [InlineData("2024-03-14 00:ÿ15,elm,1.5")]
    public void A_stray_byte_costs_only_its_own_reading(string row)
    {
        string text = $"time,site,h\n2024-03-14 00:00,elm,1\n{row}\n2024-03-14 00:30,elm,2\n";

        Series series = Assert.Single(OpenBytes(Encoding.Latin1.GetBytes(text)).All);

        Assert.Null(series.Fault);
        Assert.Equal([1, 2], series.Values.Select(one => one.Value));
        AssertNoted("has a stray byte");
    }

    [Fact]
    public void Chinese_that_is_also_sound_Utf8_is_read_as_Chinese()
    {
        byte[] bytes = TextEncoding.Named("gbk").GetBytes("time,水位\n2024-03-14 00:00,1\n");

        Assert.Equal("水位", Assert.Single(OpenBytes(bytes).All).Name);
    }

    [Theory]
    [InlineData("Time zone: IST¶time,h¶@09:00,1")]
    [InlineData("time,h¶@09:00 IST,1")]
    public void IST_is_refused_until_a_gauges_zone_settles_it(string text)
    {
        Options = Options with { HasGaugeZones = true };

        Series series = Assert.Single(ReadBrief(text).Series);

        Assert.Contains("'IST' may mean", series.Fault);
        Assert.Null(series.OpenTimes!.Fault);
        Assert.Equal(
            Instant.FromUtc(2024, 3, 14, 3, 30),
            Assert.Single(series.OpenTimes.In(DateTimeZoneProviders.Tzdb["Asia/Kolkata"])).Time
        );
    }
}
