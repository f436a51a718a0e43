using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Hosting;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using Microsoft.Extensions.Logging;

namespace FloodForecast.Service.Tests.Web;

/// <summary>One daemon answers them all. Its outside broker is away, and each test has times of its own.</summary>
public sealed class MessageRoutesTests(MessageRoutesTests.Site site) : IClassFixture<MessageRoutesTests.Site>
{
    private const string Token = "the-operators-token";
    private const string Password = "a:logger's password";
    private const string Town = $"Bearer town:{Password}";
    private const string Network = $"Bearer network:{Password}";

    [Fact]
    public async Task A_reading_is_on_disk_when_it_is_answered_and_a_repeat_adds_nothing()
    {
        string basic = $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"town:{Password}"))}";
        const string Message = """{"time": "2020-01-01T01:00:00", "stage": 321}""";

        JsonNode receipt = await site.PostAsync("messages", basic, Message, HttpStatusCode.OK);
        Assert.Equal(["town 3.21"], site.StoredAt("2020-01-01T00:00:00Z"));
        await site.PostAsync("gauges/town/messages", Town, Message, HttpStatusCode.OK);

        Assert.Equal(1, (int)receipt["gauges"]![0]!["flags"]!["ok"]!);
        Assert.Equal(["town 3.21"], site.StoredAt("2020-01-01T00:00:00Z"));
    }

    [Fact]
    public async Task The_answer_says_what_was_left_out_and_what_is_not_used()
    {
        const string Batch =
            """[{"time": "2020-01-02T00:00Z", "stage": 100}, {"time": "2999-01-01T00:00Z", "stage": 1}, {}]""";

        JsonNode receipt = await site.PostAsync("messages", Town, Batch, HttpStatusCode.OK);
        JsonNode refusal = await site.PostAsync("messages", Town, """{"battery": 12}""", HttpStatusCode.BadRequest);

        Assert.Equal("""{"ok":1,"future":1}""", receipt["gauges"]![0]!["flags"]!.ToJsonString());
        Assert.Contains("item 3 of 3", (string?)receipt["left_out"]);
        Assert.Contains("there is no \"stage\"", (string?)refusal["error"]);
    }

    [Theory]
    [InlineData("messages", null, HttpStatusCode.Unauthorized)]
    [InlineData("messages", $"Bearer {Token}", HttpStatusCode.Unauthorized)]
    [InlineData("messages", $"Bearer careless:{Token}", HttpStatusCode.Unauthorized)]
    [InlineData("messages", $"Bearer town:{Password}s", HttpStatusCode.Unauthorized)]
    [InlineData("messages", $"Bearer {Password}", HttpStatusCode.Unauthorized)]
    [InlineData("messages", "Basic !", HttpStatusCode.Unauthorized)]
    [InlineData("gauges/upper/messages", Town, HttpStatusCode.Forbidden)]
    [InlineData("gauges/town/readings", Town, HttpStatusCode.Unauthorized)]
    [InlineData("silences", Town, HttpStatusCode.Unauthorized)]
    public async Task A_login_serves_only_for_posting_its_own_gauges(string route, string? login, HttpStatusCode status)
    {
        await site.PostAsync(route, login, """{"time": "2020-01-03T00:00Z", "stage": 1, "for": "1h"}""", status);

        Assert.Empty(site.StoredAt("2020-01-03T00:00:00Z"));
        Assert.DoesNotContain("s password", site.Log);
        Assert.DoesNotContain(Token, site.Log);
    }

    [Theory]
    [InlineData(Town, """{"gauge": "upper", "time": "2020-01-04T00:00Z", "stage_m": 1}""")]
    [InlineData(Network, """{"time": "2020-01-04T00:00Z", "stage": 1}""")]
    public async Task A_message_for_anothers_gauge_or_for_any_of_several_is_refused(string login, string message)
    {
        await site.PostAsync("messages", login, message, HttpStatusCode.BadRequest);

        Assert.Empty(site.StoredAt("2020-01-04T00:00:00Z"));
    }

    [Theory]
    [InlineData("messages/uplink", "radar", 5, "bridge 1.5")]
    [InlineData("messages", "parking", 6, null)]
    [InlineData("gauges/bridge/messages", "parking", 7, null)]
    public async Task A_webhook_gives_a_gauge_only_its_own_devices_uplinks(
        string route,
        string device,
        int day,
        string? stored
    )
    {
        string uplink = $$"""
            { "end_device_ids": { "device_id": "{{device}}" },
              "uplink_message": { "received_at": "2020-01-0{{day}}T00:00:00Z", "decoded_payload": { "stage": 1.5 } } }
            """;

        JsonNode receipt = await site.PostAsync(route, Network, uplink, HttpStatusCode.OK);

        Assert.Equal(stored, site.StoredAt($"2020-01-0{day}T00:00:00Z").SingleOrDefault());
        Assert.Equal(stored is null ? "no gauge here has the device 'parking'." : null, (string?)receipt["left_out"]);
    }

    [Theory]
    [InlineData("up", 1)]
    [InlineData("integration", 0)]
    public async Task ChirpStack_names_the_event_in_the_query(string kind, int stored)
    {
        const string Event =
            """{"time": "2020-01-08T00:00:00Z", "deviceInfo": {"devEui": "0a01"}, "object": {"stage": 2}}""";

        JsonNode receipt = await site.PostAsync($"messages?event={kind}", Network, Event, HttpStatusCode.OK);

        Assert.Equal(stored, (int)receipt["stored"]!);
    }

    [Theory]
    [InlineData("""{"end_device_ids": {"device_id": "radar"}, "join_accept": {"session_key_id": "AQ=="}}""")]
    [InlineData("""{"end_device_ids": {"device_id": "radar"}, "uplink_message": {"f_cnt": 3}}""")]
    [InlineData("""{"deviceInfo": {"devEui": "0a01"}, "margin": 6, "batteryLevel": 75}""")]
    public async Task An_event_with_no_payload_is_no_fault(string message)
    {
        string logBefore = site.Log;

        JsonNode receipt = await site.PostAsync("messages", Network, message, HttpStatusCode.OK);

        Assert.Equal(0, (int)receipt["stored"]!);
        Assert.DoesNotContain("cannot read", site.Log[logBefore.Length..]);
    }

    [Fact]
    public async Task A_message_may_be_as_large_as_over_MQTT()
    {
        const string Message = """{"time": "2020-01-09T00:00Z", "stage": 1}""";

        await site.PostAsync("messages", Town, Message.PadRight(4 << 20), HttpStatusCode.OK);
        await site.PostAsync("messages", Town, Message.PadRight((4 << 20) + 1), HttpStatusCode.RequestEntityTooLarge);
    }

    public sealed class Site : IAsyncLifetime
    {
        private readonly Scratch _scratch = new();
        private readonly StringWriter _log = new();
        private readonly HttpClient _client = new();

        /// <summary>Bound and not listening, so that the broker is surely away.</summary>
        private readonly Socket _broker = BoundSocket();

        private Daemon _daemon = null!;

        public string Log => _log.ToString();

        public async ValueTask InitializeAsync()
        {
            EndPoint http;
            using (Socket free = BoundSocket())
            {
                http = free.LocalEndPoint!;
            }

            string configuration = $$"""
                mqtt: { connect: "mqtt://{{_broker.LocalEndPoint}}" }
                http:
                  listen: {{http}}
                  token: {{Token}}
                  allow_anonymous: false
                  loggers:
                    town: { password_hash: "{{QuickHash(Password)}}" }
                    network: { password_hash: "{{QuickHash(Password)}}", gauges: [upper, bridge, weir] }
                    careless: { password_hash: "{{QuickHash(Token)}}", gauges: [town] }
                gauges:
                  upper: {}
                  town: { unit: cm, payload: { time_zone: Europe/Paris } }
                  bridge: { payload: { format: things-stack, value: stage }, device: radar }
                  weir: { payload: { format: chirpstack, value: stage }, device: 0A01 }
                """;
            SiteSettings settings = new ConfigurationFile(_scratch["river.yaml"]).Parse(configuration);
            var log = new OperatorLog(_log, TimeProvider.System, LogLevel.Information, isJournal: false);
            _daemon = await Daemon.StartAsync(settings, TimeProvider.System, log, Needs.Cancellation);
            _client.BaseAddress = new Uri($"http://{http}/api/v1/");
        }

        public async Task<JsonNode> PostAsync(string route, string? login, string message, HttpStatusCode expected)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, route) { Content = new StringContent(message) };
            request.Headers.ExpectContinue = true;
            request.Headers.Authorization = login is null ? null : AuthenticationHeaderValue.Parse(login);
            using HttpResponseMessage response = await _client.SendAsync(request, Needs.Cancellation);
            string answer = await response.Content.ReadAsStringAsync(Needs.Cancellation);
            Assert.True(response.StatusCode == expected, $"{response.StatusCode}: {answer}");
            return JsonNode.Parse(answer)!;
        }

        /// <summary>Each row of the journal for a time, as its gauge and its stage.</summary>
        public List<string> StoredAt(string time) =>
            new SharedStore(_scratch["data"]).Read(database =>
                database.Query(
                    "SELECT gauge || ' ' || stage FROM readings WHERE time = unixepoch(?1) * 1000",
                    row => row.GetString(0),
                    time
                )
            );

        public async ValueTask DisposeAsync()
        {
            await _daemon.DisposeAsync();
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

        private static PasswordHash QuickHash(string password)
        {
            const int Iterations = 1000;
            byte[] salt = RandomNumberGenerator.GetBytes(16);
            byte[] hash = Rfc2898DeriveBytes.Pbkdf2(password, salt, Iterations, HashAlgorithmName.SHA256, 32);
            return new PasswordHash(Iterations, Convert.ToHexStringLower(salt), Convert.ToHexStringLower(hash));
        }
    }
}
