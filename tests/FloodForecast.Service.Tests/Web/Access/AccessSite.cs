using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Hosting;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Tests.Delivery.Fakes;
using Microsoft.Extensions.Logging;

namespace FloodForecast.Service.Tests.Web.Access;

/// <summary>A daemon in this process, closed to strangers, with users, a proxy and one channel.</summary>
public sealed class AccessSite : IAsyncLifetime
{
    public const string Token = "the:operators-token";
    public const string Password = "pässword: long";
    public const string AsToken = $"Authorization: Bearer {Token}";
    public const string OwnPage = "X-Requested-With: test";

    public static readonly string AsOperator = Authorization("Typed", "ada", Password);
    public static readonly string AsViewer = Authorization("Typed", "vic", Password);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Scratch _scratch = new();
    private readonly StringWriter _log = new();
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ScriptedWebServer _hook = new();
    private readonly AheadClock _clock = new();

    /// <summary>Bound and not listening, so that the broker is surely away.</summary>
    private readonly Socket _broker = BoundSocket();

    private EndPoint _http = null!;

    public string Log => _log.ToString();

    /// <summary>How far the daemon's time of day is ahead of the true one.</summary>
    public TimeSpan Ahead
    {
        get => _clock.Ahead;
        set => _clock.Ahead = value;
    }

    internal Daemon Daemon { get; private set; } = null!;

    public static string Authorization(string scheme, string name, string password) =>
        $"Authorization: {scheme} {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{name}:{password}"))}";

    public async ValueTask InitializeAsync()
    {
        using (Socket free = BoundSocket())
        {
            _http = free.LocalEndPoint!;
        }

        var log = new OperatorLog(_log, _clock, LogLevel.Trace, isJournal: false);
        Daemon = await Daemon.StartAsync(Settings(), _clock, log, Needs.Cancellation);
    }

    public async Task RestartAsync()
    {
        await Daemon.DisposeAsync();
        await InitializeAsync();
    }

    public Task ReloadAsync(string proxy = "127.0.0.1", bool isOpen = false, bool isCapPublic = false) =>
        Daemon.ReloadAsync(() => Settings(proxy, isOpen, isCapPublic));

    public Task ReloadInAsync(string language) => Daemon.ReloadAsync(() => Settings(language: language));

    /// <param name="headers">Each as "Name: value".</param>
    public Task<Answer> GetAsync(string path, params string[] headers) => SendAsync("GET", path, null, headers);

    public Task<Answer> PostAsync(string path, string body = "", params string[] headers) =>
        SendAsync("POST", path, body, headers);

    public async Task<Answer> SendAsync(string method, string path, string? body, params string[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), $"http://{_http}{path}");
        request.Content = body is null ? null : new StringContent(body);
        foreach (string[] header in headers.Select(header => header.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        using HttpResponseMessage response = await _client.SendAsync(request, Needs.Cancellation);
        string text = await response.Content.ReadAsStringAsync(Needs.Cancellation);
        return new Answer((int)response.StatusCode, text, response.Headers.ToString());
    }

    public async Task<JsonNode[]> ListAsync(string path) =>
        [.. JsonNode.Parse((await GetAsync(path, AsToken)).Body)!.AsArray().OfType<JsonNode>()];

    /// <summary>The audit log, newest first, each entry as its members with bars between them.</summary>
    public async Task<string[]> AuditAsync()
    {
        string[] members = ["who", "how", "address", "action", "outcome", "count", "detail"];
        JsonNode[] entries = await ListAsync("/api/v1/audit");
        return [.. entries.Select(entry => string.Join('|', members.Select(member => $"{entry[member]}")))];
    }

    /// <summary>Enters a staff reading, and gives the notice that the channel is then sent.</summary>
    public async Task<JsonNode> RaiseAsync(string gauge, double stage, string level)
    {
        string reading = new JsonObject { ["stage"] = stage, ["confirm"] = true }.ToJsonString();
        Answer answer = await PostAsync($"/api/v1/gauges/{gauge}/readings", reading, AsToken);
        Assert.True(answer.Status < 300, answer.Body);
        return await NoticeAsync(gauge, "level", level);
    }

    /// <summary>Waits for a gauge's first notice in which a member has a value.</summary>
    public async Task<JsonNode> NoticeAsync(string gauge, string member, string value)
    {
        using var patience = new CancellationTokenSource(Patience, TimeProvider.System);
        while (true)
        {
            IEnumerable<JsonNode> notices = _hook.Taken.Select(body => JsonNode.Parse(body)!);
            if (notices.FirstOrDefault(one => $"{one["gauge"]}" == gauge && $"{one[member]}" == value) is { } notice)
            {
                return notice;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(10), TimeProvider.System, patience.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Daemon.DisposeAsync();
        _client.Dispose();
        _hook.Dispose();
        _broker.Dispose();
        _scratch.Dispose();
    }

    private static Socket BoundSocket()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }

    private static PasswordHash QuickHash(string password)
    {
        const int Iterations = 1000;
        byte[] salt = RandomNumberGenerator.GetBytes(16);
        byte[] hash = Rfc2898DeriveBytes.Pbkdf2(password, salt, Iterations, HashAlgorithmName.SHA256, 32);
        return new PasswordHash(Iterations, Convert.ToHexStringLower(salt), Convert.ToHexStringLower(hash));
    }

    private SiteSettings Settings(
        string proxy = "127.0.0.1",
        bool isOpen = false,
        bool isCapPublic = false,
        string language = "en"
    )
    {
        string configuration = $$"""
            language: {{language}}
            mqtt: { connect: "mqtt://{{_broker.LocalEndPoint}}" }
            http:
              listen: {{_http}}
              token: "{{Token}}"
              allow_anonymous: {{isOpen}}
              users:
                ada: { role: operator, password_hash: "{{QuickHash(Password)}}" }
                vic: { role: viewer, password_hash: "{{QuickHash(Password)}}" }
                sam@example.org: { role: operator }
              proxy: { from: [{{proxy}}], user_header: X-User }
              loggers:
                town: { password_hash: "{{QuickHash("a logger's password")}}" }
            cap: { public: {{isCapPublic}} }
            notify:
              - { name: duty, webhook: "{{_hook.Url}}" }
            gauges:
              town: { name: "<i>Quay</i>", levels: { warning: 4, danger: 5 } }
              mill: { levels: { warning: 4, danger: 5 } }
              weir: { levels: { warning: 4, danger: 5 } }
              ford: { levels: { warning: 4, danger: 5 } }
              lock: { levels: { warning: 4, danger: 5 } }
              pier: { levels: { warning: 4, danger: 5 } }
              dock: { levels: { warning: 4, danger: 5 } }
            """;
        return new ConfigurationFile(_scratch["river.yaml"]).Parse(configuration);
    }

    public sealed record Answer(int Status, string Body, string Headers);

    private sealed class AheadClock : TimeProvider
    {
        public TimeSpan Ahead { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;
    }
}
