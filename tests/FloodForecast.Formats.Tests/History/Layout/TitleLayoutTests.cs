namespace FloodForecast.Formats.Tests.History.Layout;

public sealed class TitleLayoutTests : LayoutTest
{
    [Theory]
    [InlineData("Station: elm¶time,h¶@00:00,1¶@00:15,2¶¶Station: oak¶time,h¶@00:05,7¶@00:20,8", "elm_h=1 2; oak_h=7 8")]
    [InlineData("Station: elm¶time,h¶@00:00,1¶Station: oak¶time,h¶@01:00,7", "elm_h=1; oak_h=7")]
    [InlineData("time,h¶Station: elm¶@00:00,1¶@00:15,2¶Station: oak¶@01:00,7¶@01:15,8", "elm_h=1 2; oak_h=7 8")]
    [InlineData("# site: 11¶time,h¶@00:00,1¶@00:15,2¶# site: 12¶@01:00,7¶@01:15,8", "11_h=1 2; 12_h=7 8")]
    [InlineData("Report¶elm,¶time,h¶@00:00,1¶@00:15,2¶Mean,1.5¶oak,¶time,h¶@01:00,7", "elm_h=1 2; oak_h=7")]
    [InlineData("time,elm¶@00:00,1¶@00:15,2¶time,oak¶@01:00,7¶@01:15,8", "elm=1 2; oak=7 8")]
    [InlineData("time,elm,oak¶@00:00,1,7¶@00:15,2,8¶oak,time¶9,@01:00", "elm=1 2; oak=7 8; oak=9")]
    [InlineData(
        "Unit: cm¶Site: elm¶time,h¶@00:00,100¶Site: oak¶time,h¶@00:00,700¶Site: ash¶Unit: mm¶time,h¶@00:00,9000",
        "elm_h=1; oak_h=7; ash_h=9"
    )]
    [InlineData("time,h¶,m¶@00:00,1¶@00:15,2¶time,h¶,cm¶@00:30,300", "h=1 2; h=3")]
    [InlineData(
        "name: river¶tags: site=elm¶time h¶---- -¶1710374400 1¶1710375300 2¶¶name: river¶tags: site=oak¶"
            + "time h¶---- -¶1710374400 7",
        "river_site=elm_h=1 2; river_site=oak_h=7"
    )]
    [InlineData("Elm¶@00:00,1¶@00:15,2¶@00:30,3¶Oak¶@01:00,7¶@01:15,8", "Elm_a=1 2 3; Oak_a=7 8")]
    [InlineData("time,h¶@00:00,1¶@00:15,2¶time,h¶@00:05,7¶@00:20,8", "table 1_h=1 2; table 2_h=7 8")]
    public void Tables_one_below_another_are_read_apart(string text, string expected) =>
        Assert.Equal(expected, ValuesIn(text));

    [Theory]
    [InlineData("Site: elm¶Page 1¶time,h¶@00:00,1¶@00:15,2¶Site: elm¶Page 2¶time,h¶@00:30,3")]
    [InlineData("Battery: 98¶time,h¶@00:00,1¶@00:15,2¶Battery: 97¶time,h¶@00:15,2¶@00:30,3")]
    [InlineData("Site: elm¶time,h¶@00:00,1¶@00:15,2¶Sensor cleaned¶@00:30,3")]
    [InlineData("time,h¶@00:00,1¶@00:15,2¶@00:30,3¶Max 2024,3¶Made 2024-03-15,by hand¶(3 rows)")]
    [InlineData("Date;Note¶@00:00;Started¶@00:01;Battery 61%¶Log data¶time;h¶@00:00;1¶@00:15;2¶@00:30;3")]
    [InlineData("valid from:;datum:¶01.01.1980;250,4¶01.01.1995;249,4¶time;h¶@00:00;1¶@00:15;2¶@00:30;3")]
    [InlineData("Start\t@00:00\t1¶End\t@00:30\t3¶time,h¶@00:00,1¶@00:00,1¶@00:15,2¶@00:15,2¶@00:30,3")]
    [InlineData("Code,300¶#date,time,h¶# flags: none¶#¶2024-03-14,00:00,1¶2024-03-14,00:15,2¶2024-03-14,00:30,3")]
    [InlineData("time;h;Station: 12;River: Elm¶@00:00;1¶@00:15;2¶@00:30;3")]
    [InlineData("[Channel 1]¶ Identification =h¶ Unit =cm¶[Data]¶3¶@00:00 100¶@00:15 200¶@00:30 300¶END")]
    public void Pages_preambles_and_footers_leave_one_series(string text) => Assert.Equal("h=1 2 3", ValuesIn(text));

    [Theory]
    [InlineData("file,id,7¶data,first,2024-03-14¶2024-03-14,1¶2024-03-15,2,E")]
    [InlineData("Number:;200¶Format:;2 places¶Values:¶@00:00;1¶@00:15;2")]
    public void Facts_above_a_table_are_not_its_headings(string text)
    {
        Assert.Equal("a=1 2", ValuesIn(text));
        AssertNoted("lines 1 to");
    }

    [Fact]
    public void Headings_in_several_rows_are_joined_and_keep_their_unit() =>
        Assert.Equal(
            "9 Level Mean (cm)=1 2",
            ValuesIn(
                "Time,9,¶and,100.00,¶Date,Level (cm),¶,Mean,Qual¶00:00:00 14/03/2024,100,1¶01:00:00 14/03/2024,200,1"
            )
        );

    [Fact]
    public void Two_columns_with_one_heading_stay_two_series() =>
        Assert.Equal("h (column 2)=1; h (column 3)=7", ValuesIn("time,h,h¶@00:00,1,¶@00:15,,7"));

    [Fact]
    public void Dates_along_a_row_are_refused_as_such() =>
        Assert.Contains("dates run along", Refusal(() => ReadBrief("site,2024-03-14,2024-03-15¶elm,1,2¶oak,7,8")));

    [Fact]
    public void Words_among_the_data_with_a_number_are_no_footer() =>
        Assert.Contains(
            "a.csv:3: 'about 9' is not a time",
            Refusal(() => ReadBrief("time,h¶@00:00,1¶about 9,2¶@00:30,3"))
        );

    [Theory]
    [InlineData("time,h¶@00:00,1,5", true)]
    [InlineData("time,h¶@00:00,1.5,7", false)]
    [InlineData("time;h¶@00:00;1;5", false)]
    public void A_decimal_comma_is_blamed_only_where_it_may_be_the_cause(string text, bool isBlamed) =>
        Assert.Equal(isBlamed, Refusal(() => ReadBrief(text)).Contains("decimal comma"));
}
