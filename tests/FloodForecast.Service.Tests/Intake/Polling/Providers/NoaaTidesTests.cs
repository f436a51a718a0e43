using FloodForecast.Formats.Sources;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed class NoaaTidesTests : IDisposable
{
    internal const string Measured = """
        {"data": [{"t": "2021-01-01 10:00", "v": "7.072", "f": "0,0,1,1", "q": "p"},
                  {"t": "2021-01-01 10:06", "v": "", "f": "1,1,1,1", "q": "p"}]}
        """;

    private const string Seattle = "noaa-tides:9447130";

    private readonly ProviderTrial _trial = new("2021-01-02T00:00:00Z");

    public NoaaTidesTests() => _trial.On("/stations/9447130.json", Recorded("coops-station-9447130.json"));

    public void Dispose() => _trial.Dispose();

    [Fact]
    public async Task Flood_levels_and_readings_are_both_in_metres_above_the_station_datum()
    {
        _trial.On("/datagetter", Measured);

        StationDescription about = await _trial.DescribeAsync(Seattle);
        SeriesReadings found = await _trial.ReadAsync(Seattle);

        // 21.4, 22.3 and 22.7 ft. MLLW is at 7.94 ft.
        Assert.Equal([new("minor", 6.52272), new("moderate", 6.79704), new("major", 6.91896)], about.FloodLevels);
        Assert.Contains("2.420 m", Assert.Single(about.Notes));
        Assert.Equal([new(At("2021-01-01T10:00:00Z"), 7.072)], found.Readings);
        Assert.Equal([At("2021-01-01T10:06:00Z")], found.Unfit);
        string[] names = ["product", "datum", "units", "time_zone", "begin_date"];
        Assert.Equal(
            ["water_level", "STND", "metric", "gmt", "20201226 00:00"],
            names.Select(name => _trial.LastQuery[name])
        );
    }

    [Fact]
    public async Task Predictions_are_read_a_month_at_a_time()
    {
        _trial.On("/datagetter", Recorded("coops-predictions-hourly.json"));

        SeriesReadings found = await _trial.ReadAsync("noaa-predictions:9447130", days: 61);

        Assert.Equal(24, found.Readings.Length);
        Assert.Equal(new(At("2021-01-01T15:00:00Z"), 4.524), found.Readings.MaxBy(reading => reading.Value));
        Assert.Equal(
            ["20201202 00:00", "20210101 00:00", "20210102 00:00"],
            _trial.Server.Requests.Skip(1).Select(request => request.Query["end_date"])
        );
    }

    [Theory]
    [InlineData(200)]
    [InlineData(400)]
    public async Task An_empty_span_is_no_fault_but_any_other_error_is(int status)
    {
        _trial.On("/datagetter", Recorded("coops-no-data-http200.json"), status);
        Assert.Empty((await _trial.ReadAsync(Seattle)).Readings);

        _trial.On("/datagetter", Recorded("coops-predictions-error-1.json"), status);
        Assert.Contains("No Predictions data", await FailureOf(_trial.ReadAsync("noaa-predictions:9447130")));
    }
}
