using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed class KiwisTests : IDisposable
{
    internal const string Listed = """
        [["station_no", "ts_id", "ts_name", "parametertype_name"],
         ["115327", "1", "Day.Mean", "S"], ["115327", "2", "15minute", "S"],
         ["115327", "3", "15minute.Total", "Precip"]]
        """;

    private const string ValuesRequest = "getTimeseriesValues";
    private const string ListRequest = "getTimeseriesList";

    private readonly ProviderTrial _trial = new("2026-10-15T00:00:00Z");

    public KiwisTests() => _trial.On(ListRequest, Listed);

    public void Dispose() => _trial.Dispose();

    [Fact]
    public async Task A_daily_mean_is_read_only_if_it_is_chosen()
    {
        using var bom = new ProviderTrial("2020-01-07T00:00:00Z");
        bom.On("getStationList", Recorded("kiwis-bom-station-list.json"));
        bom.On(ListRequest, Recorded("kiwis-bom-timeseries-list.json"));
        bom.On(ValuesRequest, Recorded("kiwis-bom-values.json"));

        string refusal = await FailureOf(bom.DescribeAsync("bom:410730"));
        StationDescription about = await bom.DescribeAsync("bom:410730#1573010");
        SeriesReadings found = await bom.ReadAsync("bom:410730#1573010", Measure.Discharge);

        Assert.Contains("#1573010 (Water Course Discharge DMQaQc.Merged.DailyMean.24HR)", refusal);
        Assert.Equal(("Cotter R. at Gingera", (-35.58805556, 148.82191667)), (about.Name, about.Position!.Value));
        Assert.Equal([0.013, 0.013, 0.011, 0.009, 0.01, 0.015, 0.023], Values(found));
        Assert.Equal(At("2019-12-31T14:00:00Z"), found.Readings[0].Time);
        Assert.Equal("2019-12-31T00:00:00+00:00", bom.LastQuery["from"]);
    }

    [Fact]
    public async Task Rain_is_taken_from_the_stations_own_table()
    {
        _trial.On(ValuesRequest, Recorded("kiwis-sepa-rain-hourly-prefix.json"));

        SeriesReadings found = await _trial.ReadAsync("sepa:115327", Measure.Rain);

        Assert.Equal(7.8, Values(found).Sum(), 1e-9);
        Assert.Equal(At("2026-10-13T04:00:00Z"), found.Readings.MaxBy(reading => reading.Value).Time);
        Assert.Equal("3", _trial.LastQuery["ts_id"]);
    }

    [Fact]
    public async Task Another_agencys_rain_is_read_once_its_stamp_is_known()
    {
        _trial.On(ValuesRequest, Table("3", "mm", """[200, 1.5, "2026-10-14T10:00:00.000+02:00"]"""));
        _trial.SetOption("hic", "rain_ends_after", "15m");

        Assert.Contains("rain_ends_after", await FailureOf(_trial.ReadAsync("kiwis:115327", Measure.Rain)));
        SeriesReadings found = await _trial.ReadAsync("hic:115327#3", Measure.Rain);

        Assert.Equal(At("2026-10-14T08:15:00Z"), Assert.Single(found.Readings).Time);
        Assert.Equal("4", _trial.LastQuery["datasource"]);
    }

    [Theory]
    [InlineData("sepa", new[] { 0.7 })]
    [InlineData("kiwis", new[] { 0.7, 0.8 })]
    public async Task Columns_units_and_quality_codes_are_as_the_reply_and_the_agency_say(string key, double[] metres)
    {
        const string Rows = """
            [254, 70, "2026-10-14T00:00:00Z"], [150, "80", "2026-10-14T00:15:00Z"],
            [255, 90, "2026-10-14T00:30:00Z"], [50, null, "2026-10-14T00:45:00Z"]
            """;
        _trial.On(ValuesRequest, Table("2", "cm", Rows));

        Assert.Equal(metres, Values(await _trial.ReadAsync($"{key}:115327")));
    }

    [Theory]
    [InlineData("""{"type": "error", "message": "Maximum number of values surpassed"}""", "Maximum number")]
    [InlineData("""[{"ts_id": "2", "columns": "Timestamp,Value", "data": []}]""", "names no unit")]
    [InlineData("""[{"ts_id": "9", "ts_unitsymbol": "m", "data": []}]""", "does not hold the series 2")]
    public async Task A_reply_that_is_not_the_series_is_refused(string reply, string cause)
    {
        _trial.On(ValuesRequest, reply);

        Assert.Contains(cause, await FailureOf(_trial.ReadAsync("kiwis:115327")));
    }

    [Fact]
    public async Task Rain_with_an_unknown_stamp_does_not_keep_a_stations_level_from_being_fetched()
    {
        _trial.On("getStationList", """[["station_no", "station_name"], ["115327", "Mill"]]""");

        StationDescription about = await _trial.DescribeAsync("kiwis:115327");

        Assert.Equal(Measure.Stage, Assert.Single(about.Series).Measure);
        Assert.Contains("rain_ends_after", Assert.Single(about.Notes));
    }

    [Fact]
    public async Task A_chosen_series_of_an_unknown_parameter_is_of_the_measure_that_its_unit_shows()
    {
        _trial.On(ListRequest, Listed.Replace("\"S\"", "\"Debiet\"", StringComparison.Ordinal));
        _trial.On(ValuesRequest, Table("2", "l/s", """[50, 1500, "2026-10-14T00:00:00Z"]"""));

        Assert.Equal([1.5], Values(await _trial.ReadAsync("kiwis:115327#2", Measure.Discharge)));
        Assert.Contains("only discharge", await FailureOf(_trial.ReadAsync("kiwis:115327#2")));
    }

    [Fact]
    public async Task A_time_with_no_offset_is_refused()
    {
        _trial.On(ValuesRequest, Table("2", "m", """[50, 1, "2026-10-14T00:00:00"]"""));

        Assert.Contains("no offset", await FailureOf(_trial.ReadAsync("sepa:115327")));
    }

    [Theory]
    [InlineData("""["No matches."]""", "unknown")]
    [InlineData(
        """[["station_no","ts_id","ts_name","parametertype_name"],["1","7","P.15","H"],["1","8","P.15","H"]]""",
        "#7 (H P.15), #8 (H P.15)"
    )]
    public async Task No_series_or_two_of_one_kind_are_refused(string listed, string cause)
    {
        _trial.On(ListRequest, listed);

        Assert.Contains(cause, await FailureOf(_trial.ReadAsync("vmm:1")));
    }

    [Fact]
    public async Task A_key_is_swapped_for_a_token_and_a_long_span_is_cut()
    {
        _trial.Set("sepa", settings => settings with { Key = "c2VjcmV0" });
        _trial.Server.FailNext(new StandInReply("""{"access_token": "day-pass"}"""));
        _trial.On(ValuesRequest, Table("2", "m", ""));

        await _trial.ReadAsync("sepa:115327", days: 365);

        Assert.Equal(
            ["Basic c2VjcmV0", .. Enumerable.Repeat("Bearer day-pass", 5)],
            _trial.Server.Requests.Select(request => request.Headers["Authorization"])
        );
    }

    internal static string Table(string id, string unit, string rows) =>
        $$"""
            [{"ts_id": "{{id}}", "ts_unitsymbol": "{{unit}}", "columns": "Quality Code,Value,Timestamp",
              "data": [{{rows}}]}]
            """;
}
