using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Service.Intake.Polling.Client;

namespace FloodForecast.Service.Tests.Intake.Polling;

public sealed class UsgsTests : IDisposable
{
    private static readonly Instant Start = Instant.FromUtc(2026, 3, 1, 0, 0);
    private static readonly Station Site = KnownProviders.ParseStation("usgs:02335450");

    private readonly UsgsStandIn _usgs = new();
    private readonly SourceClient _client;

    public UsgsTests() =>
        _client = new(
            new Dictionary<string, SourceSettings> { ["usgs"] = SourceSettings.At(_usgs.Url) },
            TimeProvider.System
        )
        {
            Patience = new() { FirstDelay = TimeSpan.Zero },
        };

    public void Dispose()
    {
        _client.Dispose();
        _usgs.Dispose();
    }

    [Fact]
    public async Task The_primary_series_comes_in_order_and_in_metres_through_pages_and_failures()
    {
        _usgs.MostPageRows = 7;
        UsgsStandIn.Series spare = _usgs.Add("02335450", isPrimary: false);
        UsgsStandIn.Series primary = _usgs.Add("02335450");
        for (int hour = 0; hour < 20; hour++)
        {
            spare.Set(Start + Duration.FromHours(hour), 100);
            primary.Set(Start + Duration.FromHours(hour), hour, hour == 19 ? "EQUIP" : null);
        }

        _usgs.Server.FailNext(StandInReply.Unavailable);

        StationSeries series = await _client.FindSeriesAsync(Site, Measure.Stage, Needs.Cancellation);
        SeriesReadings found = await _client.ReadAsync(series, Start, Start + Duration.FromDays(1), Needs.Cancellation);

        IEnumerable<double> metres = Enumerable.Range(0, 19).Select(feet => Math.Round(feet * 0.3048, 6));
        Assert.Equal(metres, found.Readings.Select(reading => reading.Value));
        Assert.Equal([Start + Duration.FromHours(19)], found.Unfit);
    }

    [Fact]
    public async Task A_station_is_described()
    {
        _usgs.Add("02335450", UsgsStandIn.Discharge, "CHATTAHOOCHEE RIVER ABOVE ROSWELL, GA");

        StationDescription about = await _client.DescribeAsync(Site, Needs.Cancellation);

        Assert.Equal("CHATTAHOOCHEE RIVER ABOVE ROSWELL, GA", about.Name);
        Assert.Equal((33.9, -84.3), about.Position);
        Assert.Equal("America/New_York", about.Zone?.Id);
        Assert.Equal(Measure.Discharge, Assert.Single(about.Series).Measure);
    }
}
