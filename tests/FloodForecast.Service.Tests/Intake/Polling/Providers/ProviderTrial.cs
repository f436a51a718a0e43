using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Service.Intake.Polling.Client;
using Microsoft.Extensions.Time.Testing;
using NodaTime.Text;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

/// <summary>A client at a fixed time, for which every address of every provider is one stand-in on loopback.</summary>
internal sealed class ProviderTrial : IDisposable
{
    private static readonly StandInReply NotFound = new("", 404);

    private readonly List<(string Text, Func<StandInRequest, StandInReply> Answer)> _routes = [];
    private readonly Dictionary<string, SourceSettings> _settings;

    public ProviderTrial(string now)
    {
        Now = At(now);
        Server = new StandInServer(Answer);
        _settings = KnownProviders.All.ToDictionary(provider => provider.Key, OnLoopback);
        Client = new SourceClient(_settings, new FakeTimeProvider(Now.ToDateTimeOffset()))
        {
            Patience = new() { Attempts = 1, LongestWait = TimeSpan.Zero },
        };
    }

    public Instant Now { get; }

    public StandInServer Server { get; }

    public SourceClient Client { get; }

    public IReadOnlyDictionary<string, string> LastQuery => Server.Requests[^1].Query;

    public static Instant At(string time) => OffsetDateTimePattern.ExtendedIso.Parse(time).Value.ToInstant();

    public static string Recorded(string name) => File.ReadAllText(Needs.Shared($"services/replies/{name}"));

    public static List<double> Values(SeriesReadings found) => [.. found.Readings.Select(reading => reading.Value)];

    public static async Task<string> FailureOf(Task asked) =>
        (await Assert.ThrowsAsync<SourceException>(() => asked)).Message;

    /// <summary>Answers requests whose path, or parameter 'request', ends in some text. The last one wins.</summary>
    public void On(string text, Func<StandInRequest, StandInReply> answer) => _routes.Insert(0, (text, answer));

    public void On(string text, string body, int status = 200) => On(text, _ => new StandInReply(body, status));

    /// <summary>Changes a provider's settings, before its first request.</summary>
    public void Set(string provider, Func<SourceSettings, SourceSettings> change) =>
        _settings[provider] = change(_settings[provider]);

    public void SetOption(string provider, string name, string value) =>
        Set(provider, settings => settings with { Options = new Dictionary<string, string> { [name] = value } });

    public Task<StationDescription> DescribeAsync(string source) =>
        Client.DescribeAsync(KnownProviders.ParseStation(source), Needs.Cancellation);

    /// <summary>Reads the days up to the present.</summary>
    public async Task<SeriesReadings> ReadAsync(string source, Measure measure = Measure.Stage, int days = 7)
    {
        Station station = KnownProviders.ParseStation(source);
        StationSeries series = await Client.FindSeriesAsync(station, measure, Needs.Cancellation);
        return await Client.ReadAsync(series, Now - Duration.FromDays(days), Now, Needs.Cancellation);
    }

    public Task<(SourceReply Reply, RainForecast? Forecast)> ForecastAsync(string key, SourceReply? earlier = null)
    {
        RainForecastProvider provider = KnownProviders.OfRainForecasts.Single(one => one.Key == key);
        return Client.ForecastRainAsync(provider, (51.500049, -0.123456), earlier, Needs.Cancellation);
    }

    public void Dispose()
    {
        Client.Dispose();
        Server.Dispose();
    }

    private SourceSettings OnLoopback(Provider provider) =>
        new()
        {
            Urls = provider.OtherUrls.Keys.Append("url").ToDictionary(key => key, _ => new Uri(Server.Url)),
            Limit = RateLimit.Hourly(100_000),
        };

    private StandInReply Answer(StandInRequest request)
    {
        string asked = request.Query.GetValueOrDefault("request", request.Path);
        var route = _routes.Find(route => asked.EndsWith(route.Text, StringComparison.Ordinal));
        return route.Answer?.Invoke(request) ?? NotFound;
    }
}
