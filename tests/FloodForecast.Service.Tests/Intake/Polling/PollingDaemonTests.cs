using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources;
using FloodForecast.Service.Hosting;
using Microsoft.Extensions.Logging.Abstractions;

namespace FloodForecast.Service.Tests.Intake.Polling;

public class PollingDaemonTests
{
    [Fact]
    public async Task A_daemon_forecasts_from_late_readings_while_another_service_hangs_and_shows_the_credit()
    {
        using var scratch = new Scratch();
        using var usgs = new UsgsStandIn { MostPageRows = 30 };
        using var hanging = new StandInServer(_ => new StandInReply("time,") { Stalls = true });
        Instant newest = Instant.FromUnixTimeSeconds(
            (TimeProvider.System.Now().ToUnixTimeSeconds() / 900 * 900) - 5400
        );
        foreach (UsgsStandIn.Series series in new[] { usgs.Add("01000001"), usgs.Add("01000002") })
        {
            for (int step = 0; step < 48; step++)
            {
                series.Set(newest - Duration.FromMinutes(15 * step), 6 + (0.05 * Math.Sin(step / 5.0)));
            }
        }

        string yaml = $$"""
            mqtt: { listen: '{{FreeEndPoint()}}' }
            http: { listen: '{{FreeEndPoint()}}' }
            sources: { usgs: { url: '{{usgs.Url}}' } }
            gauges:
              far: { source: '{{hanging.Url}}/far.csv?key=s3cret' }
              upper: { source: 'usgs:01000001' }
              town: { source: 'usgs:01000002' }
            reaches:
              r: { upstream: [upper], downstream: town, step: 15m, horizon: 6h, channel: {{InventedRiver.Channel}} }
            """;
        SiteSettings settings = new ConfigurationFile(scratch["river.yaml"]).Parse(yaml);
        await using Daemon daemon = await Daemon.StartAsync(
            settings,
            TimeProvider.System,
            NullLoggerProvider.Instance,
            Needs.Cancellation
        );
        using var http = new HttpClient { BaseAddress = new Uri(settings.Link("")) };
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(50), TimeProvider.System);
        Task<string> GetAsync(string path) => http.GetStringAsync(new Uri(path, UriKind.Relative), patience.Token);

        JsonElement status;
        do
        {
            await Task.Delay(TimeSpan.FromMilliseconds(50), TimeProvider.System, patience.Token);
            status = JsonElement.Parse(await GetAsync("api/v1/status"));
        } while (status.ItemsOf("reaches")[0].TimeOrNull("issued") != newest);

        await daemon.ReloadAsync(() => settings);

        Assert.False(status.ItemsOf("reaches")[0].Field("stale").GetBoolean());
        Assert.Empty(status.ItemsOf("reaches")[0].ItemsOf("reasons"));
        Assert.Contains("U.S. Geological Survey", status.ItemsOf("credits")[0].GetString());
        Assert.DoesNotContain("s3cret", status.ToString());
        Assert.Contains("U.S. Geological Survey", await GetAsync("alerts"));
        Assert.Contains("floodforecast_source_requests_total{source=\"usgs\"} 5", await GetAsync("metrics"));
    }

    private static EndPoint FreeEndPoint()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return probe.LocalEndpoint;
    }
}
