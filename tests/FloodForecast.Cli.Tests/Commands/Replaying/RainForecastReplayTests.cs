using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.ModelFiles;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Delivery.Mqtt;
using FloodForecast.Service.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Cli.Tests.Commands.Replaying;

/// <summary>Sends rain forecasts to a real daemon, and replays what it exports.</summary>
public sealed class RainForecastReplayTests : IDisposable
{
    private const string Token = "a-token-for-this-test";
    private const int First = InventedValley.CalibratedHours + 1;
    private const int Last = First + 60;

    /// <summary>The hill's link is down from this hour, and sends its backlog four hours later.</summary>
    private const int OutageFrom = First + 10;
    private const int OutageUntil = OutageFrom + 4;
    private const int Restart = First + 25;

    /// <summary>No rain forecast comes after this hour, so the last runs out before the record does.</summary>
    private const int LastIssue = First + 36;

    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, Reading[]> _record = InventedValley.Record(First, Last);
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly string _configuration;
    private readonly SiteSettings _settings;

    public RainForecastReplayTests()
    {
        _scratch.Write("headwater.json", ModelFile.Write(InventedValley.Headwater.Model!));
        _configuration = _scratch.Write(
            "river.yaml",
            $"{Connections()}\n{InventedValley.Configuration("headwater.json")}"
        );
        _settings = new ConfigurationFile(_configuration).Load();
    }

    [Fact]
    public async Task A_replay_of_the_export_gives_the_daemons_forecasts_across_a_rewind_and_a_restart()
    {
        await RunDaemonAsync(First, Restart);
        await RunDaemonAsync(Restart + 1, Last);

        string from = $"--from {At(OutageUntil).Iso()}";
        await Outcome.SuccessAsync($"export {_configuration} --rain-forecasts --output {_scratch["rain.csv"]}");
        Outcome daemon = await Outcome.SuccessAsync($"export {_configuration} --forecasts {from}");
        string replay = $"replay {_configuration} store:{_configuration} {from} --output -";
        Outcome replayed = await Outcome.SuccessAsync(
            $"{replay} --rain-forecast {_scratch["rain.csv"]} --alerts {_scratch["alerts.csv"]}"
        );

        Assert.Equal(daemon.Out.Split('\n'), replayed.Out.Split('\n'));
        Assert.Contains("13 of 47 had no fresh one, and assume no more rain", replayed.Error, StringComparison.Ordinal);
        string alerts = await File.ReadAllTextAsync(_scratch["alerts.csv"], Needs.Cancellation);
        Assert.Matches($"{At(LastIssue + 12).Iso()[..14]}.*,hill,system,raised,.*has run out", alerts);
    }

    [Fact]
    public async Task A_post_needs_the_token_and_is_told_why_it_is_refused()
    {
        var clock = new SteppedClock(At(First));
        await using Daemon daemon = await StartAsync(clock);
        string ensemble = JsonOf(InventedValley.ForecastAt(First, new double[100])) + new string(' ', 100_000);

        Assert.Equal(HttpStatusCode.Unauthorized, await PostAsync("hill", ensemble, token: "wrong"));
        Assert.Equal(HttpStatusCode.NotFound, await PostAsync("brook", ensemble));
        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync("hill", "{}"));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await PostAsync("hill", new string(' ', 5 << 20)));
        Assert.Equal(
            HttpStatusCode.Conflict,
            await PostAsync("hill", JsonOf(InventedValley.ForecastAt(First - 13, 1)))
        );
        Assert.Equal(HttpStatusCode.NoContent, await PostAsync("hill", ensemble));
        Assert.Equal(HttpStatusCode.Conflict, await PostAsync("hill", JsonOf(InventedValley.ForecastAt(First - 1, 1))));

        JsonNode shown = JsonNode.Parse(await _http.GetStringAsync(RouteOf("hill"), Needs.Cancellation))!;
        Assert.Equal(At(First).Iso(), (string?)shown["arrived"]);
        Assert.Equal(100, shown["points"]![0]!["rain_mm"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("--rain-forecast observed", "observed", "own observed rain, as a perfect forecast")]
    [InlineData("", "none", "assumes no more rain")]
    public async Task The_scores_and_the_report_say_what_was_known_of_the_rain(string flag, string name, string words)
    {
        IEnumerable<string> rows = _record["hill"]
            .Select(
                (reading, i) =>
                    $"{reading.Time.Iso()},{string.Join(',', _record.Values.Select(series => series[i].Value))}"
            );
        string record = _scratch.Write(
            "record.csv",
            $"time,hill_rain_mm,ridge_rain_mm,brook_stage_m,town_stage_m\n{string.Join('\n', rows)}"
        );

        Outcome json = await Outcome.SuccessAsync($"replay {_configuration} {record} {flag} --json");
        Outcome text = await Outcome.SuccessAsync(
            $"replay {_configuration} {record} {flag} --report {_scratch["r.html"]}"
        );

        Assert.Equal(
            [name, name],
            JsonNode.Parse(json.Out)!["reaches"]!.AsArray().Select(one => (string?)one!["rain_ahead"])
        );
        Assert.Contains(words, text.Out, StringComparison.Ordinal);
        Assert.Contains(
            words,
            await File.ReadAllTextAsync(_scratch["r.html"], Needs.Cancellation),
            StringComparison.Ordinal
        );
    }

    public void Dispose()
    {
        _http.Dispose();
        _scratch.Dispose();
    }

    private static string Connections()
    {
        using var mqtt = new TcpListener(IPAddress.Loopback, 0);
        using var http = new TcpListener(IPAddress.Loopback, 0);
        mqtt.Start();
        http.Start();
        return $$"""
            data: data
            mqtt: { listen: "{{mqtt.LocalEndpoint}}" }
            http: { listen: "{{http.LocalEndpoint}}", token: {{Token}} }
            """;
    }

    private static string JsonOf(RainForecast forecast)
    {
        object PointOf(Reading first, int i) =>
            new { time = first.Time.Iso(), rain_mm = forecast.Members.Select(member => member[i].Value) };

        return JsonSerializer.Serialize(
            new { issued = forecast.Issued.Iso(), points = forecast.Members[0].Select(PointOf) }
        );
    }

    private static int HourOfArrival(string gauge, Reading reading)
    {
        int hour = (int)(reading.Time - Start).TotalHours;
        return gauge == "hill" && hour is >= OutageFrom and < OutageUntil ? OutageUntil : hour;
    }

    private Uri RouteOf(string gauge) => new(_settings.Link($"api/v1/gauges/{gauge}/rain-forecast"));

    private Task<Daemon> StartAsync(SteppedClock clock) =>
        Daemon.StartAsync(_settings, clock, NullLoggerProvider.Instance, Needs.Cancellation);

    /// <summary>Every sixth hour, at half past, the hill's forecast comes by MQTT and the ridge's by HTTP.</summary>
    private async Task RunDaemonAsync(int from, int until)
    {
        var clock = new SteppedClock(At(from));
        await using Daemon daemon = await StartAsync(clock);
        using var publisher = new GaugePublisher(_settings.Mqtt, TimeProvider.System);
        await clock.RunPipelineAsync();
        for (int hour = from; hour <= until; hour++)
        {
            clock.Set(At(hour));
            await SendReadingsAsync(publisher, hour);
            await clock.RunPipelineAsync();
            clock.Set(At(hour + 0.5));
            if ((hour - First) % 6 == 0 && hour <= LastIssue)
            {
                byte[] ensemble = Encoding.UTF8.GetBytes(JsonOf(InventedValley.ForecastAt(hour, 0.6, 1, 1.7)));
                await publisher.SendAsync("weather/hill", ensemble, "a rain forecast", Needs.Cancellation);
                Assert.Equal(
                    HttpStatusCode.NoContent,
                    await PostAsync("ridge", JsonOf(InventedValley.ForecastAt(hour, 0.7)))
                );
            }

            await clock.RunPipelineAsync();
        }
    }

    private async Task SendReadingsAsync(GaugePublisher publisher, int hour)
    {
        foreach ((string gauge, Reading[] readings) in _record)
        {
            foreach (Reading reading in readings.Where(one => HourOfArrival(gauge, one) == hour))
            {
                await publisher.SendAsync(_settings.GaugeNamed(gauge), reading, Needs.Cancellation);
            }
        }
    }

    private async Task<HttpStatusCode> PostAsync(string gauge, string body, string token = Token)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, RouteOf(gauge))
        {
            Content = new StringContent(body),
        };
        request.Headers.Add("Authorization", $"Bearer {token}");

        // A body that is refused for its size is then never sent.
        request.Headers.ExpectContinue = true;
        using HttpResponseMessage response = await _http.SendAsync(request, Needs.Cancellation);
        return response.StatusCode;
    }
}
