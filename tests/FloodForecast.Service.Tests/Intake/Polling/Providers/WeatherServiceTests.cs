using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed class WeatherServiceTests : IDisposable
{
    private const string Met = "met-norway";
    private const string OpenMeteo = "open-meteo";

    /// <summary>The present is 1595245500 s from 1970, a quarter of an hour before the second of these times.</summary>
    private const string Hours = "[1595242800, 1595246400, 1595250000, 1595253600, 1595257200]";

    private readonly ProviderTrial _trial = new("2020-07-20T11:45:00Z");

    public void Dispose() => _trial.Dispose();

    [Fact]
    public async Task MET_Norways_rain_follows_its_time_by_one_hour_and_then_by_six()
    {
        _trial.On("/compact", Recorded("metno-complete-london.json"));

        RainForecast forecast = await ForecastAsync(Met);

        Reading[] rain = Assert.Single(forecast.Members);
        Assert.Equal((At("2020-07-20T01:30:57Z"), At("2020-07-20T11:00:00Z")), (forecast.Issued, forecast.Start));
        Assert.Equal((81, At("2020-07-29T06:00:00Z")), (rain.Length, forecast.End));
        Assert.Equal(2.5, rain.Sum(amount => amount.Value), 1e-9);
        Assert.Equal(new(At("2020-07-25T18:00:00Z"), 0.9), rain.MaxBy(amount => amount.Value));
        Assert.Equal(("51.5", "-0.1235"), (_trial.LastQuery["lat"], _trial.LastQuery["lon"]));
    }

    [Fact]
    public async Task Of_an_hours_amount_and_six_hours_only_the_one_that_reaches_the_next_time_counts()
    {
        string[] steps = [MetStep(11, 1, 20), MetStep(12, 2, 12), MetStep(18, null, 6)];
        const string Meta = """{"updated_at": "2020-07-20T11:00:00Z", "units": {"precipitation_amount": "mm"}}""";
        _trial.On("/compact", $$"""{"properties": {"meta": {{Meta}}, "timeseries": [{{string.Join(',', steps)}}]} }""");

        Reading[] rain = (await ForecastAsync(Met)).Members[0];

        Assert.Equal([(12, 1), (18, 12), (0, 6)], rain.Select(one => (one.Time.InUtc().Hour, (int)one.Value)));
    }

    [Fact]
    public async Task MET_Norway_is_told_who_asks_and_what_they_already_have()
    {
        const string Modified = "Mon, 20 Jul 2020 11:44:31 GMT";
        var whole = new StandInReply(Recorded("metno-complete-london.json"), 203, ("Last-Modified", Modified));
        _trial.On("/compact", asked => asked.Headers.ContainsKey("If-Modified-Since") ? new("", 304) : whole);
        _trial.Set(Met, settings => settings with { Contact = "https://example.org" });

        var first = await _trial.ForecastAsync(Met);
        var second = await _trial.ForecastAsync(Met, first.Reply);

        Assert.NotNull(first.Forecast);
        Assert.Null(second.Forecast);
        Assert.Equal(Modified, _trial.Server.Requests[1].Headers["If-Modified-Since"]);
        Assert.Matches(@"^FloodForecast/\S+ \(https://example.org\)$", _trial.Server.Requests[1].Headers["User-Agent"]);
    }

    [Fact]
    public async Task Open_Meteos_rain_comes_before_its_time()
    {
        using var october = new ProviderTrial("2026-10-02T00:30:00Z");
        october.On("/v1/forecast", Recorded("openmeteo-previous-runs.json"));

        RainForecast forecast = (await october.ForecastAsync(OpenMeteo)).Forecast!;

        Assert.Equal((At("2026-10-01T23:00:00Z"), At("2026-10-02T02:00:00Z")), (forecast.Start, forecast.End));
        Assert.Equal([0, 0, 0], Assert.Single(forecast.Members).Select(amount => amount.Value));
        Assert.Equal("precipitation", october.LastQuery["hourly"]);
    }

    [Fact]
    public async Task A_time_in_text_is_at_the_replys_offset_and_inches_become_millimetres()
    {
        const string Reply = """
            [{"utc_offset_seconds": -10800, "hourly_units": {"precipitation": "inch"},
              "hourly": {"time": ["2020-07-20T09:00"], "precipitation": [0.5]}}]
            """;
        _trial.On("/v1/forecast", Reply);

        Assert.Equal([new(At("2020-07-20T12:00:00Z"), 12.7)], (await ForecastAsync(OpenMeteo)).Members[0]);
    }

    [Fact]
    public async Task An_ensemble_ends_where_a_member_has_no_amount()
    {
        _trial.SetOption(OpenMeteo, "ensemble", "icon_seamless");
        _trial.On(
            "/v1/ensemble",
            $$"""
            {"hourly_units": {"precipitation": "mm", "precipitation_member01": "mm"},
             "hourly": {"time": {{Hours}}, "precipitation": [null, 1, 2, 3, 4],
                        "precipitation_member01": [0, 5, 6, null, 8]} }
            """
        );

        RainForecast forecast = await ForecastAsync(OpenMeteo);

        Assert.Equal([1, 2, 5, 6], forecast.Members.SelectMany(member => member).Select(amount => amount.Value));
        Assert.Equal((At("2020-07-20T11:00:00Z"), At("2020-07-20T13:00:00Z")), (forecast.Start, forecast.End));
        Assert.Equal("icon_seamless", _trial.LastQuery["models"]);
    }

    [Theory]
    [InlineData("openmeteo-error-400.json", 400, "Cannot initialize")]
    [InlineData("openmeteo-error-400.json", 200, "Cannot initialize")]
    [InlineData("openmeteo-forecast-temperature.json", 200, "no 'precipitation'")]
    public async Task A_reply_with_no_rain_is_not_a_dry_forecast(string name, int status, string cause)
    {
        _trial.On("/v1/forecast", Recorded(name), status);

        Assert.Contains(cause, await FailureOf(_trial.ForecastAsync(OpenMeteo)));
    }

    [Fact]
    public async Task A_forecast_that_has_run_out_is_refused()
    {
        using var later = new ProviderTrial("2020-08-01T00:00:00Z");
        later.On("/compact", Recorded("metno-complete-london.json"));

        Assert.Contains("any time to come", await FailureOf(later.ForecastAsync(Met)));
    }

    [Theory]
    [InlineData(null, "api.open-meteo.com")]
    [InlineData("paid", "customer-api.open-meteo.com")]
    public void A_paying_users_requests_are_addressed_to_their_own_host(string? key, string host)
    {
        SourceRequest request = new OpenMeteo().RequestFor((1, 2), new SourceSettings { Key = key });

        Assert.Equal(host, request.Address?.Host);
        Assert.Equal(host, new OpenMeteo().RootFor(new SourceSettings { Key = key }).Host);
    }

    private static string MetStep(int hour, int? inOne, int inSix)
    {
        string one = inOne is null ? "null" : $$"""{"details": {"precipitation_amount": {{inOne}} } }""";
        return $$"""
            {"time": "2020-07-20T{{hour}}:00:00Z",
             "data": {"next_1_hours": {{one}}, "next_6_hours": {"details": {"precipitation_amount": {{inSix}} } } } }
            """;
    }

    private async Task<RainForecast> ForecastAsync(string key) => (await _trial.ForecastAsync(key)).Forecast!;
}
