using System.Net;
using System.Net.Sockets;
using FloodForecast.Formats.Configuration;
using FloodForecast.Service.Hosting;
using FloodForecast.Service.Monitoring;
using Microsoft.Extensions.Logging;

namespace FloodForecast.Service.Tests.Web.Dashboard;

/// <summary>What a visitor with no login is served by a daemon on loopback.</summary>
public sealed class PublicRoutesTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly HttpClient _client = new();

    /// <summary>Bound and not listening, so that the broker is surely away.</summary>
    private readonly Socket _broker = BoundSocket();

    [Fact]
    public async Task The_setting_opens_the_public_page_and_nothing_else()
    {
        await using Daemon daemon = await StartAsync("allow_anonymous: false, public_page: true");

        using HttpResponseMessage overview = await _client.GetAsync("public", Needs.Cancellation);

        Assert.Equal("/public/", overview.RequestMessage!.RequestUri!.AbsolutePath);
        Assert.Contains("href=\"g/town\"", await overview.Content.ReadAsStringAsync(Needs.Cancellation));
        Assert.Equal(TimeSpan.FromSeconds(15), overview.Headers.CacheControl!.MaxAge);
        Assert.Equal("200 404 404", await StatusesAsync("public/g/town", "public/g/rain", "public/g/none"));
        Assert.Equal("401 401 401 401", await StatusesAsync("", "g/town", "reports/town-1", "publicity"));
    }

    [Fact]
    public async Task Without_it_there_is_no_public_page_and_a_report_still_needs_a_login()
    {
        await using Daemon daemon = await StartAsync("allow_anonymous: true");

        Assert.Equal("200 404 404 401", await StatusesAsync("", "public/", "public/g/town", "reports/town-1"));
    }

    public void Dispose()
    {
        _client.Dispose();
        _broker.Dispose();
        _scratch.Dispose();
    }

    private static Socket BoundSocket()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }

    private async Task<string> StatusesAsync(params string[] paths)
    {
        List<int> statuses = [];
        foreach (string path in paths)
        {
            using HttpResponseMessage response = await _client.GetAsync(path, Needs.Cancellation);
            statuses.Add((int)response.StatusCode);
        }

        return string.Join(' ', statuses);
    }

    private async Task<Daemon> StartAsync(string moreHttp)
    {
        using (Socket free = BoundSocket())
        {
            _client.BaseAddress = new Uri($"http://{free.LocalEndPoint}/");
        }

        string configuration = $$"""
            mqtt: { connect: "mqtt://{{_broker.LocalEndPoint}}" }
            http: { listen: "{{_client.BaseAddress.Authority}}", token: the-operators-token, {{moreHttp}} }
            gauges: { town: {}, rain: { measures: rain } }
            """;
        var log = new OperatorLog(TextWriter.Null, TimeProvider.System, LogLevel.Warning, isJournal: false);
        var file = new ConfigurationFile(_scratch["river.yaml"]);
        return await Daemon.StartAsync(file.Parse(configuration), TimeProvider.System, log, Needs.Cancellation);
    }
}
