using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Tests.History.Layout;

public sealed class KeyColumnTests : LayoutTest
{
    [Theory]
    [InlineData(
        "Kde,time,h¶alder,@00:00,1¶alder,@00:15,2¶alder,@00:30,3¶birch,@00:05,7¶birch,@00:20,8",
        "alder=1 2 3; birch=7 8"
    )]
    [InlineData(
        "time,h,Kde¶@00:00,1,alder¶@00:15,2,alder¶@00:30,3,alder¶@00:05,7,birch¶@00:20,8,birch",
        "alder=1 2 3; birch=7 8"
    )]
    [InlineData("time,Kde,h¶@00:00,alder,1¶@00:15,alder,2¶@01:00,birch,7¶@01:15,birch,8", "alder=1 2; birch=7 8")]
    [InlineData("time,Kde,h¶@00:00,A,1.5¶@00:00,B,7¶@00:15,A,2¶@00:15,B,8", "A=1.5 2; B=7 8")]
    [InlineData("time,Kde,h¶@00:00,11,1.5¶@00:00,12,7¶@00:15,11,2¶@00:15,12,8", "11=1.5 2; 12=7 8")]
    [InlineData(
        "time,h,Kde¶@00:00,1,elm¶@00:01,1,elm¶@00:02,1,elm¶@00:03,7,oak¶@00:04,1,elm¶@00:05,1,elm¶"
            + "@00:06,1,elm¶@00:07,7,oak",
        "elm=1 1 1 1 1 1; oak=7 7"
    )]
    [InlineData(
        "ID,PARAM,Date,Value¶Z1,1,2010-12-30,41¶Z1,1,2010-12-31,42¶Z1,2,2011-01-01,1.5",
        "Z1_1=41 42; Z1_2=1.5"
    )]
    [InlineData(
        "site,Co,time,v¶elm,hh,@00:00,1¶elm,hh,@00:15,2¶elm,qq,@00:00,30¶elm,qq,@00:15,40",
        "elm_hh=1 2; elm_qq=30 40"
    )]
    [InlineData(
        "Kde,Co,time,v¶elm,hh,@00:00,1¶elm,qq,@00:00,2¶oak,hh,@00:00,3¶oak,qq,@00:00,4¶elm,hh,@01:00,5¶"
            + "elm,qq,@01:00,6¶oak,hh,@01:00,7¶oak,qq,@01:00,8",
        "elm_hh=1 5; elm_qq=2 6; oak_hh=3 7; oak_qq=4 8"
    )]
    [InlineData(
        "name,tags,time,h¶river,site=elm,1710374400000000000,1¶river,site=oak,1710374400000000000,7",
        "river_site=elm=1; river_site=oak=7"
    )]
    [InlineData(
        ",result,table,_start,_time,_value,_field,_measurement,site¶"
            + ",_result,0,2024-03-01T00:00:00Z,2024-03-14T00:00:00Z,1,h,river,elm¶"
            + ",_result,1,2024-03-01T00:00:00Z,2024-03-15T00:00:00Z,7,h,river,oak",
        "river_elm_h=1; river_oak_h=7"
    )]
    [InlineData("site,time,h¶elm,@00:00,1¶,@00:15,2¶oak,@01:00,7¶,@01:15,8", "elm=1 2; oak=7 8")]
    [InlineData("time,h,Kde¶@00:00,1,elm¶@00:15,1.01,elm¶@01:00,7,oak¶@01:15,7.01,oak", "elm=1 1.01; oak=7 7.01")]
    [InlineData("entity_id,state,last_changed¶pump,on,@00:00¶pump,off,@00:10¶elm,1,@00:00", "elm=1")]
    public void A_key_under_any_heading_parts_the_series(string text, string expected) =>
        Assert.Equal(expected, ValuesIn(text));

    [Theory]
    [InlineData("time,h,Stav¶@00:00,1,hotovo¶@00:15,2,hotovo¶@00:30,3,nove¶@00:45,4,nove")]
    [InlineData("Stav,time,h¶Approved,@00:00,1¶Approved,@00:15,2¶Provisional,@00:30,3¶Provisional,@00:45,4")]
    [InlineData("Observer,time,h¶Smith,@00:00,1¶Jones,@00:15,2¶Smith,@00:30,3¶Jones,@00:45,4")]
    [InlineData("time,h,Stav¶@00:00,1,A¶@00:15,2,P¶@00:30,3,A¶@00:45,4,P")]
    [InlineData("Den,time,h¶Thu,@00:00,1¶Thu,@12:00,2¶Fri,2024-03-15,3¶Fri,2024-03-15 12:00,4")]
    [InlineData("id,time,h¶100001,@00:00,1¶100002,@00:15,2¶100003,@00:30,3¶100004,@00:45,4")]
    public void Flags_and_remarks_that_change_part_nothing(string text) => Assert.Equal("h=1 2 3 4", ValuesIn(text));

    [Theory]
    [InlineData("elm", "oak")]
    [InlineData("7", "8")]
    public void A_second_station_is_found_however_far_down_it_starts(string first, string second)
    {
        Instant start = Instant.FromUtc(2024, 1, 1, 0, 0);
        string Block(string name, int minute) =>
            Each(0, 1199, i => $"{start + Duration.FromMinutes((15 * i) + minute)},{minute}.5,{name}", "¶");

        Table table = ReadBrief($"time,h,Kde¶{Block(first, 0)}¶{Block(second, 5)}");

        Assert.Equal(
            [(first, 1200), (second, 1200)],
            table.Series.Select(series => (series.Name, series.Values.Length))
        );
    }

    [Fact]
    public void Times_that_run_back_between_the_others_are_refused_until_the_user_says_they_are_one_series()
    {
        const string Text = "time,h¶@00:00,1¶@00:15,2¶@00:30,3¶@00:05,7¶@00:20,8¶@00:35,9";
        Assert.Contains("run back to 2024-03-14T00:05:00Z", ValuesIn(Text));

        Options = Options with { SeriesColumn = "none" };

        Assert.Equal("h=1 7 2 8 3 9", ValuesIn(Text));
    }

    [Theory]
    [InlineData("time,h¶@00:00,1¶@01:00,2¶@02:00,3¶@03:00,4¶@02:00,3¶@03:00,4¶@04:00,5¶@05:00,6")]
    [InlineData("time,h¶@00:00,1¶@01:00,2¶@05:00,6¶@02:00,3¶@03:00,4¶@04:00,5")]
    [InlineData("time,h¶@03:00,4¶@00:00,1¶@05:00,6¶@02:00,3¶@04:00,5¶@01:00,2")]
    public void A_repeated_download_a_filled_gap_and_shuffled_rows_are_one_series(string text) =>
        Assert.Equal("h=1 2 3 4 5 6", ValuesIn(text));

    [Fact]
    public void Rain_under_a_key_is_still_rain() =>
        Assert.Equal("elm_rain (mm)=4; oak_rain (mm)=6", ValuesIn("site,time,rain (mm)¶elm,@00:00,4¶oak,@00:00,6"));

    [Fact]
    public void The_user_may_name_two_keys()
    {
        Options = Options with { SeriesColumn = "a,b" };

        Assert.Equal("1_1=5; 1_2=6", ValuesIn("time,a,b,h¶@00:00,1,1,5¶@01:00,1,2,6"));
    }

    [Fact]
    public void Counters_codes_places_and_empty_columns_are_named_and_not_offered()
    {
        const string Text =
            "Zeile,time,entry_id,lat,lon,h,spare¶1,@00:00,8,51.1,7.2,1,¶2,@01:00,9,51.1,7.2,2,¶3,@02:00,10,51.1,7.2,3,";

        Assert.Equal("h=1 2 3", ValuesIn(Text));
        AssertNoted("'Zeile', 'entry_id', 'lat', 'lon' are not read");
        AssertNoted("no numbers: 'spare'");

        Options = Options with { ValueColumns = ["entry_id"] };
        Assert.Equal("entry_id=8 9 10", ValuesIn(Text));
    }
}
