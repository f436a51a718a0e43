using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Tests.History.Layout;

public sealed class TimeLayoutTests : LayoutTest
{
    [Theory]
    [InlineData("Date,Time (UTC),h¶2024-03-14,0900,1¶2024-03-14,1500,2")]
    [InlineData("Date,Time,h¶2024-03-14,900,1¶2024-03-14,1500,2")]
    [InlineData("Date,Time,h¶2024-03-14,9,1¶2024-03-14,15,2")]
    [InlineData("Date,Time,h¶2024-03-14,90000,1¶2024-03-14,150000,2")]
    [InlineData("Date,Hour,Minute,h¶2024-03-14,9,0,1¶2024-03-14,15,0,2")]
    [InlineData("Dato,Klokken,h¶2024-03-14,0900,1¶2024-03-14,1500,2")]
    [InlineData("20240314,0900,1¶20240314,1500,2")]
    [InlineData("20240314/0900 1¶20240314/1500 2")]
    [InlineData("Date,Time,h¶2024-03-14,1899-12-30 09:00,1¶2024-03-14,1899-12-30 15:00,2")]
    [InlineData("Date/time h¶2024-03-14 09:00 1¶2024-03-14 15:00 2")]
    [InlineData("Year,Month,Day,Time,h¶2024,3,14,0900,1¶2024,3,14,1500,2")]
    [InlineData("Year,Month,Day,Hour,h¶2024,3,14,900,1¶2024,3,14,1500,2")]
    [InlineData("Year,DOY,hhmm,h¶2024,74,900,1¶2024,74,1500,2")]
    [InlineData("2024,74,900,1¶2024,74,1500,2")]
    [InlineData("101,2024,74,900,1¶101,2024,74,1500,2")]
    [InlineData("Date,09:00,15:00¶2024-03-14,1,2")]
    [InlineData("Date,Level 9h,Level 15h,Mean¶2024-03-14,1,2,1.5")]
    [InlineData("Date,9:00 AM,3:00 PM¶2024-03-14,1,2")]
    [InlineData("Date,08:00-09:00,14:00-15:00¶2024-03-14,1,2")]
    public void The_clock_is_found_wherever_it_is(string text) =>
        Assert.Equal("03-14 09:00=1, 03-14 15:00=2", ReadingsIn(text));

    [Fact]
    public void A_stage_that_looks_like_a_clock_is_a_stage() =>
        Assert.Equal("h=1250 1300", ValuesIn("Date,h¶2024-03-14,1250¶2024-03-15,1300"));

    [Theory]
    [InlineData(0, "{0:00}:00", "03-14 00:00=0", "03-14 23:00=23")]
    [InlineData(1, "H{0:00}", "03-14 01:00=1", "03-15 00:00=24")]
    [InlineData(1, "{0}", "03-14 01:00=1", "03-15 00:00=24")]
    [InlineData(1, "{0}時", "03-14 01:00=1", "03-15 00:00=24")]
    public void A_column_for_each_hour_is_one_series(int first, string heading, string start, string end)
    {
        string headings = Each(first, first + 23, hour => string.Format(null, heading, hour));

        string readings = ReadingsIn($"Date,{headings}¶2024-03-14,{Each(first, first + 23, hour => $"{hour}")}");

        Assert.StartsWith(start, readings);
        Assert.EndsWith(end, readings);
    }

    [Fact]
    public void Hours_that_pass_midnight_end_on_the_next_day() =>
        Assert.Equal(
            "03-14 09:00=1, 03-14 21:00=2, 03-15 03:00=3",
            ReadingsIn("Date,09:00,21:00,03:00¶2024-03-14,1,2,3")
        );

    [Fact]
    public void Twenty_four_numbered_sensors_are_no_hours() =>
        Assert.Equal(
            24,
            ReadBrief($"Date,{Each(1, 24, i => $"sensor{i}")}¶2024-03-14,{Each(1, 24, i => $"{i}.5")}").Series.Count
        );

    [Theory]
    [InlineData("Year,Month", "2024,2")]
    [InlineData("Month", "2024-02")]
    [InlineData("Month", "Feb 2024")]
    [InlineData("Date", "01/02/2024")]
    [InlineData("Date", "02/01/2024")]
    public void A_column_for_each_day_is_one_series_that_ends_with_its_month(string heading, string month)
    {
        string headings = Each(1, 31, day => $"LEVEL{day},LEVEL_SYMBOL{day}");

        string readings = ReadingsIn($"{heading},MEAN,{headings}¶{month},15,{Each(1, 31, day => $"{day},B")}");

        Assert.Equal(Each(1, 29, day => $"02-{day:00} 00:00={day}", ", "), readings);
    }

    [Fact]
    public void A_yearbook_has_a_column_for_each_month()
    {
        const string Months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";

        string readings = ReadingsIn($"Year,Day,{Months}¶2023,1,1,2,,,,,,,,,,¶2023,30,3,,4,,,,,,,,,");

        Assert.Equal("01-01 00:00=1, 01-30 00:00=3, 02-01 00:00=2, 03-30 00:00=4", readings);
        Assert.Contains("no year in its rows", Refusal(() => ReadBrief($"Day,{Months}¶1,{Each(1, 12, i => $"{i}")}")));
    }

    [Fact]
    public void Hidroweb_keeps_raw_checked_and_daily_values_apart_and_drops_the_doubtful()
    {
        string headings =
            $"{Each(1, 31, day => $"Cota{day:00}", ";")};{Each(1, 31, day => $"Cota{day:00}Status", ";")}";
        string Row(string start, int stage) => $"7;{start};{stage};900{new string(';', 29)};1;3";
        string[] rows =
        [
            Row("1;01/03/2024;01/01/1900 07:00:00;0", 100),
            Row("1;01/03/2024;01/01/1900 17:00:00;0", 200),
            Row("1;01/03/2024;;1", 150),
            Row("2;01/03/2024;;1", 160),
        ];

        string values = ValuesIn(
            $"EstacaoCodigo;NivelConsistencia;Data;Hora;MediaDiaria;{headings}¶{string.Join('¶', rows)}"
        );

        Assert.Equal("7_stage_raw=1 2; 7_stage_raw_daily=1.5; 7_stage_checked_daily=1.6", values);
    }

    [Theory]
    [InlineData("Time,elm,Time,oak¶@00:00,1,@06:00,7¶@00:15,2,@07:00,8¶,,@08:00,9")]
    [InlineData(
        "Date,Time,elm,,Date,Time,oak¶2024-03-14,00:00,1,,2024-03-14,06:00,7¶"
            + "2024-03-14,00:15,2,,2024-03-14,07:00,8¶,,,,2024-03-14,08:00,9"
    )]
    [InlineData("elm,,oak,¶Time,h,Time,h¶@00:00,1,@06:00,7¶@00:15,2,@07:00,8¶,,@08:00,9")]
    [InlineData("site,time,h,site,time,h¶elm,@00:00,1,oak,@06:00,7¶elm,@00:15,2,oak,@07:00,8¶,,,oak,@08:00,9")]
    [InlineData("elm,time,oak,time¶1,@00:00,7,@06:00¶2,@00:15,8,@07:00¶,,9,@08:00")]
    [InlineData("Date,Time,elm,Time,oak¶2024-03-14,00:00,1,06:00,7¶2024-03-14,00:15,2,07:00,8¶2024-03-14,,,08:00,9")]
    [InlineData("elm_time,elm,oak_time,oak¶1710374400,1,1710396000,7¶1710375300,2,1710399600,8¶,,1710403200,9")]
    public void Tables_side_by_side_keep_their_own_times(string text)
    {
        Table table = ReadBrief(text);

        Assert.Equal(["elm", "oak"], table.Series.Select(series => series.Name[..3]));
        Assert.Equal(["00:00", "00:15"], table.Series[0].Values.Select(one => $"{one.Time:HH:mm}"));
        Assert.Equal(["06:00", "07:00", "08:00"], table.Series[1].Values.Select(one => $"{one.Time:HH:mm}"));
    }

    [Fact]
    public void The_user_may_choose_among_several_times()
    {
        const string Text = "start,end,h¶@00:00,@01:00,1";
        Assert.Equal("03-14 00:00=1", ReadingsIn(Text));
        AssertNoted("--time-column");

        Options = Options with { TimeColumn = "end" };

        Assert.Equal("03-14 01:00=1", ReadingsIn(Text));
    }

    [Theory]
    [InlineData("t,h¶04/03/2024 23:00,1¶04/03/2024 23:30,2¶05/03/2024 00:00,3", "03-04")]
    [InlineData("t,h¶04/03/2024 23:00,1¶04/03/2024 23:30,2¶04/04/2024 00:00,3", "04-03")]
    [InlineData("t,h¶01/11/2023,1¶01/12/2023,2¶01/01/2024,3¶01/02/2024,4", "11-01")]
    [InlineData("t,h¶02/02/2024 10:00,1¶02/02/2024 11:00,2", "02-02")]
    public void Steady_rows_settle_the_order_of_day_and_month(string text, string firstDay) =>
        Assert.StartsWith(firstDay, ReadingsIn(text));

    [Theory]
    [InlineData("t,h¶01/03/2024,1¶02/03/2024,2¶03/03/2024,3¶04/03/2024,4")]
    [InlineData("t,h¶07/05/2024 10:00,1¶07/05/2024 11:00,2")]
    public void Rows_that_are_steady_in_both_orders_settle_nothing(string text) =>
        Assert.Contains("--date-order", Refusal(() => ReadBrief(text)));
}
