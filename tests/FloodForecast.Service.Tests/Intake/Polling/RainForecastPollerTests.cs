using System.Globalization;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Service.Storage.Journal;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Intake.Polling;

public class RainForecastPollerTests
{
    private const string Modified = "Wed, 01 Jan 2020 00:00:00 GMT";

    private const string Forecast = """
        {"properties":{"meta":{"updated_at":"2020-01-01T00:00:00Z","units":{"precipitation_amount":"mm"}},"timeseries":[
        {"time":"2020-01-01T00:00:00Z","data":{"next_6_hours":{"details":{"precipitation_amount":3}}}},
        {"time":"2020-01-01T06:00:00Z","data":{"next_6_hours":{"details":{"precipitation_amount":5}}}}]}}
        """;

    [Fact]
    public async Task A_forecast_is_stored_asked_for_again_only_once_it_expires_and_its_failure_is_told()
    {
        static string Date(double hours) => At(hours).ToDateTimeOffset().ToString("r", CultureInfo.InvariantCulture);
        (string, string)[] headers = [("Last-Modified", Modified), ("Date", Date(0)), ("Expires", Date(2))];
        using var weather = new StandInServer(request =>
            request.Headers.GetValueOrDefault("If-Modified-Since") == Modified
                ? new StandInReply("", 304)
                : new StandInReply(Forecast, 200, headers)
        );
        using var site = new PolledSite(
            At(0),
            "gauges: { hill: { measures: rain, latitude: 54, longitude: -3, forecast_source: met-norway } }",
            otherSources: $"met-norway: {{ url: '{weather.Url}', contact: me@example.org }}"
        );

        await site.PollAtAsync(site.Now);
        await site.PassAsync(1.75);
        Assert.Single(weather.Requests);

        await site.PassAsync(0.25);
        Assert.Equal((2, 1), (weather.Requests.Length, site.Arrivals));
        Assert.Equal(
            8,
            site.Rig.Store.Read(database => database.RainForecastAt("hill", site.Now))!.Members[0].Sum(one => one.Value)
        );

        weather.Outage = StandInReply.Unavailable;
        await site.PassAsync(2);
        weather.Outage = null;
        await site.PassAsync(0.5);
        Assert.Equal([AlertEvent.Raised, AlertEvent.Cleared], site.Notices.Select(notice => notice.Event));
        Assert.StartsWith("source met-norway: no rain forecasts are coming for hill", site.Notices[0].Alert.Fault);
    }
}
