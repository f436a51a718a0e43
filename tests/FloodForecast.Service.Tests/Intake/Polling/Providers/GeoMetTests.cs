using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed class GeoMetTests : IDisposable
{
    private const string Payne = "geomet:02lb022";
    private const string Heading = "\uFEFF ID,Date,Parameter/Paramètre,Value/Valeur,Qualifier/Qualificatif\r\n";

    private readonly ProviderTrial _trial = new("2026-10-13T22:14:00Z");

    public GeoMetTests()
    {
        string page = Recorded("eccc-realtime-page1.json");
        _trial.On("/items", asked => new(asked.Query.ContainsKey("offset") ? """{"features": []}""" : page));
    }

    public void Dispose() => _trial.Dispose();

    [Fact]
    public async Task Only_the_stations_own_rows_are_read_and_the_next_page_is_asked_for_in_JSON()
    {
        SeriesReadings found = await _trial.ReadAsync(Payne, Measure.Discharge, days: 1);

        Assert.Equal([new(At("2026-10-13T21:40:00Z"), 1.15), new(At("2026-10-13T21:45:00Z"), 1.15)], found.Readings);
        Assert.Equal("2026-10-12T22:14:00Z/2026-10-13T22:14:00Z", _trial.Server.Requests[1].Query["datetime"]);
        Assert.Equal(("5", "json"), (_trial.LastQuery["offset"], _trial.LastQuery["f"]));
    }

    [Fact]
    public async Task A_station_with_no_discharge_is_described_without_it()
    {
        StationDescription about = await _trial.DescribeAsync("geomet:02LA015");

        Assert.Equal(("OUTAOUAIS (RIVIERE DES) A HULL", (45.43142, -75.70617)), (about.Name, about.Position!.Value));
        Assert.Equal(Measure.Stage, Assert.Single(about.Series).Measure);
        Assert.Contains("unknown", await FailureOf(_trial.DescribeAsync("geomet:02LA999")));
    }

    [Fact]
    public async Task Older_readings_come_from_the_Water_Office()
    {
        const string Rows = "02LB022,2026-09-01T00:00:00Z,46,6.5,\r\n02LB022,2026-09-01T00:00:00Z,47,2.5,\r\n";
        _trial.On("/real_time_data/csv/inline", Heading + Rows);

        Assert.Equal([6.5, 6.198, 6.198], Values(await _trial.ReadAsync(Payne, days: 50)));
        Assert.Equal("2026-08-24 00:00:00", _trial.Server.Requests[1].Query["start_date"]);
    }

    [Theory]
    [InlineData(Heading + "02LB022,2026-09-01T00:00:00Z,46,6", "cut short")]
    [InlineData("<html>Down for maintenance</html>", "not the Water Office's table")]
    public async Task A_broken_table_is_refused(string table, string cause)
    {
        _trial.On("/real_time_data/csv/inline", table);

        Assert.Contains(cause, await FailureOf(_trial.ReadAsync(Payne, days: 50)));
    }

    [Fact]
    public void A_user_who_sets_the_main_address_gets_no_usual_second_one()
    {
        Provider geoMet = KnownProviders.ParseStation(Payne).Provider;

        Assert.Null(SourceSettings.At(_trial.Server.Url).UrlOf(geoMet, "history_url"));
        Assert.NotNull(new SourceSettings().UrlOf(geoMet, "history_url"));
    }
}
