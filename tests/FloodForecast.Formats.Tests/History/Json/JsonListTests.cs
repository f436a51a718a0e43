using System.Text.RegularExpressions;
using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Tests.History.Json;

/// <summary>
/// The two stages in each shape of JSON. T1 and T2 stand for their times, and E1 and E2 for their counts.
/// </summary>
public sealed class JsonListTests : HistoryTest
{
    [Theory]
    [InlineData("a", "[[E1000,1.5],[E2000,2.25]]")]
    [InlineData("alder_cm", "[{'target':'alder_cm','datapoints':[[150,E1],[225,E2]]}]")]
    [InlineData("level_cm", "[['time','level_cm'],[T1,150],[T2,225]]")]
    [InlineData("level_cm", "{'columns':['level_cm'],'index':[E1,E2],'data':[[150],[225]]}")]
    [InlineData("level_cm", "{'time':{'0':E1,'1':E2},'level_cm':{'0':150,'1':225}}")]
    [InlineData("level", "{'fields':[{'name':'t'},{'name':'level','unit':'cm'}],'values':[[E1,E2],[150,225]]}")]
    [InlineData("level", "{'hourly_units':{'level':'cm'},'hourly':{'time':[T1,T2],'level':[150,225]}}")]
    [InlineData("Alder", "{'labels':[T1,T2],'datasets':[{'label':'Alder','unit':'cm','data':[150,225]}]}")]
    [InlineData("alder", "{'unit':'cm','alder':{T1:150,T2:225}}")]
    [InlineData(
        "Alder",
        "[{'station_name':'Alder','ts_unitsymbol':'cm','columns':'Value,Time','data':[[150,T1],[225,T2]]}]"
    )]
    [InlineData(
        "Stage",
        "{'primaryName':'Stage','primaryUnits':'cm','data':[{'t':T1,'primary':150},{'t':T2,'primary':225}]}"
    )]
    [InlineData(
        "Level (cm)",
        "{'channel':{'field1':'Level (cm)'},'feeds':[{'at':T1,'field1':'150'},{'at':T2,'field1':'225'}]}"
    )]
    [InlineData(
        "h",
        "{'head':{'fields':[{'name':'h','units':'cm'}]},'data':[{'t':T1,'vals':[150]},{'t':T2,'vals':[225]}]}"
    )]
    [InlineData("level", "[{'t':T1,'level':{'value':150,'unit':'cm'}},{'t':T2,'level':{'value':225,'unit':'cm'}}]")]
    [InlineData(
        "h",
        "[{'t':T1,'data':[{'name':'h','value':150,'unit':'cm'}]},{'t':T2,'data':[{'name':'h','value':225}]}]"
    )]
    [InlineData(
        "s.a",
        "[[{'entity_id':'s.a','state':'150','attributes':{'unit_of_measurement':'cm'},'t':T1},{'state':'225','t':T2}]]"
    )]
    [InlineData(
        "result",
        "[{'resultTime':T2,'phenomenonTime':T1,'result':1.5},{'phenomenonTime':'2020-03-01T23:45:00Z/2020-03-02T00:00:00Z','result':2.25}]"
    )]
    [InlineData("h", "{'utc_offset_seconds':3600,'time':['2020-03-02T00:45','2020-03-02T01:00'],'h':[1.5,2.25]}")]
    [InlineData("h", "{'timezone':'Asia/Tokyo','h':{'2020-03-02 08:45':1.5,'2020-03-02 09:00':2.25}}")]
    [InlineData(
        "h",
        "{'noDataValue':-7,'h':[[T1,1.5],['2020-03-01T23:50Z',-7.0],['2020-03-01T23:55Z',NaN],[T2,2.25]]}"
    )]
    [InlineData("stage", "{'time':T1,'stage':1.5}\n{'time':T2,'stage':2.25}\n")]
    [InlineData(
        "a_h",
        "{'gauge':'a','seq':1,'data':[{'t':T1,'h':1.5}]}\n{'gauge':'a','seq':2,'data':[{'t':T2,'h':2.25}]}"
    )]
    [InlineData("a", "```json\n// pasted\n[[T1,1.5],[T2,2.25]]\n```\n")]
    public void Each_shape_gives_the_stages_under_their_name(string name, string json) =>
        AssertSeries(Assert.Single(ReadJson(json).Series), name, 1.5, 2.25);

    [Theory]
    [InlineData(
        "level_m battery",
        "{'level_m':[{'ts':E1,'value':1}],'battery':[{'ts':E1,'value':9},{'ts':E2,'value':9}]}"
    )]
    [InlineData("observed_h forecast_h", "{'observed':{'data':[{'t':T1,'h':1}]},'forecast':{'data':[{'t':T2,'h':2}]}}")]
    [InlineData("1_a 2_a", "[[[T1,1]],[[T2,2]]]")]
    [InlineData(
        "7_Alder 8_Alder",
        "[{'station':'Alder','ts_id':7,'data':[[T1,1]]},{'station':'Alder','ts_id':8,'data':[[T2,2]]}]"
    )]
    public void Every_list_is_read_and_none_shares_a_name(string names, string json) =>
        Assert.Equal(names.Split(' '), ReadJson(json).Series.Select(series => series.Name));

    [Fact]
    public void A_unit_above_several_lists_is_not_the_batterys() =>
        Assert.Equal(
            ["cm", null],
            ReadJson("{'unit':'cm','level':[[T1,1]],'battery':[[T1,9]]}").Series.Select(one => one.Unit)
        );

    [Fact]
    public void Rain_that_is_named_above_its_list_stays_in_millimetres()
    {
        Series rain = ReadJson(
            "{'parameter':'rainfall','unit':'mm','values':[{'from':T1,'to':T2,'value':0.4}]}"
        ).Series[0];

        Assert.Equal([TwoStages[1] with { Value = 0.4 }], rain.Values);
    }

    [Theory]
    [InlineData("{'time':[T1,T2],'a':[1,2],'short':[1]}", "no times of readings: 'short'")]
    [InlineData("{'now':{'time':T1,'a':1},'past':[[T1,1]]}", "in no list: 'now'")]
    [InlineData("{'next':'/page/2','data':[[T1,1]]}", "one page of a longer answer")]
    [InlineData("{'scale':0.1,'data':[[T1,1]]}", "'scale' as '0.1', which is not applied")]
    [InlineData("{'units':'metric','data':[[T1,1]]}", "'units' as 'metric', which is not applied")]
    public void What_is_not_used_is_named(string json, string note)
    {
        ReadJson(json);

        Assert.Contains(note, string.Join('\n', Notes));
    }

    [Theory]
    [InlineData("{'error':{'message':'No data.'}}", "error reply, which says: No data.")]
    [InlineData("{'message':'ok','time':T1,'count':0,'items':[]}", "These lists are empty: 'items'")]
    [InlineData("[{'name':'Alder','lat':51.5,'established':'1970-01-01'}]", "Its items have no times of readings")]
    [InlineData("{'time':T1,'stage':1.5}\n{'time':T2,'sta", "a.json:2: this JSON ends before it is complete")]
    [InlineData("[\n[T1,1],\n['2020-13-45',2]]", "a.json:3: '2020-13-45'")]
    [InlineData("{'timezone':'local','h':{'2020-03-02 08:45':1.5}}", "zone as 'local', which is not known")]
    [InlineData("[{'bn':'a/','bu':'cm','t':E1,'v':150}]", "SenML")]
    [InlineData("[{'name':'a','z':1},{'name':'b','z':2,'date':'1970-01-01'}]", "Its items have no times of readings")]
    public void A_refusal_gives_the_true_cause(string json, string cause) =>
        Assert.Contains(cause, Refusal(() => ReadJson(json)));

    [Fact]
    public void The_user_may_choose_another_time()
    {
        Options = Options with { TimeColumn = "received" };

        Assert.Equal(TwoStages[1].Time, ReadJson("[{'time':T1,'received':T2,'h':1}]").Series[0].Values[0].Time);
    }

    private Table ReadJson(string json)
    {
        string timed = json.Replace("T1", "'2020-03-01T23:45:00Z'", StringComparison.Ordinal);
        timed = Regex.Replace(timed, "(?<![0-9])T2", "'2020-03-02T00:00:00Z'");
        timed = timed
            .Replace("E1", "1583106300", StringComparison.Ordinal)
            .Replace("E2", "1583107200", StringComparison.Ordinal);
        return Read(timed.Replace('\'', '"'), "a.json");
    }
}
