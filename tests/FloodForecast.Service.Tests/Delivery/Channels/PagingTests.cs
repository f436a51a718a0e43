using System.Collections.Concurrent;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Service.Delivery.Channels;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Auditing;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Tests.Delivery.Fakes;
using FloodForecast.Service.Tests.Pipeline;

namespace FloodForecast.Service.Tests.Delivery.Channels;

/// <summary>PagerDuty, Pushover and Telegram.</summary>
public sealed class PagingTests : IDisposable
{
    private const string Token = "123:s3cret";
    private const string AnaKey = "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa";
    private const string BenKey = "bbbbbbbbbbbbbbbbbbbbbbbbbbbbbb";

    private readonly PagingService _service = new(_ => (404, new { }));
    private readonly DeliveryRig _site = new("gauges: { town: {} }");

    /// <summary>The state of each of PagerDuty's keys, or of Pushover's receipts.</summary>
    private readonly ConcurrentDictionary<string, string> _pages = new();

    private int _rings;

    private Rig Rig => _site.Rig;

    private Alert Open => Rig.Store.Read(database => database.OpenAlert("town"))!;

    [Fact]
    public async Task PagerDuty_rings_for_each_worse_news_and_every_key_is_acknowledged_and_resolved()
    {
        Use("pagerduty", PagerDuty);
        await TellAsync(AlertEvent.Raised, Flood());
        await TellAsync(AlertEvent.Reminder, Open);
        await TellAsync(AlertEvent.Escalated, Open.Escalating(Rig.Clock.Now()) with { Level = "danger" });
        Assert.Equal(2, _rings);

        await TellAsync(AlertEvent.Acknowledged, Open with { AcknowledgedBy = "Ana" });
        Assert.Equal(["acknowledge", "acknowledge"], _pages.Values);

        await TellAsync(AlertEvent.Escalated, Open.Escalating(Rig.Clock.Now()));
        await TellAsync(AlertEvent.Updated, Open with { Level = "warning" });
        Assert.Equal(3, _rings);

        _site.Restart();
        await TellAsync(AlertEvent.Cleared, Open);
        Assert.Equal(["resolve", "resolve", "resolve"], _pages.Values);
        Assert.Equal(0, Rig.Count("open_pages"));
    }

    [Theory]
    [InlineData(false, "warning")]
    [InlineData(true, "critical")]
    public async Task PagerDuty_gets_an_ordinary_fault_at_a_lower_severity(bool isInHighWater, string severity)
    {
        Use("pagerduty", PagerDuty);
        Alert fault = Flood() with
        {
            Level = Alert.SystemLevel,
            Fault = "It is silent.",
            IsInHighWater = isInHighWater,
        };

        await TellAsync(AlertEvent.Raised, fault);

        Assert.Equal(severity, (string?)Assert.Single(_service.Posts).Fields["payload"]!["severity"]);
    }

    [Fact]
    public async Task A_page_that_cannot_be_resolved_is_a_fault_until_it_is()
    {
        Use("pagerduty", PagerDuty);
        await TellAsync(AlertEvent.Raised, Flood());
        _service.Answer = _ => (503, new { });
        await TellAsync(AlertEvent.Cleared, Open);
        Assert.StartsWith("pages of pagerduty", Assert.Single(_site.Problems));

        _service.Answer = PagerDuty;
        await FollowAsync();

        Assert.Equal(["resolve"], _pages.Values);
        Assert.Empty(_site.Problems);
    }

    [Fact]
    public async Task An_answer_in_Pushover_acknowledges_in_that_name_and_stops_the_other_phones()
    {
        UsePushover();
        await TellAsync(AlertEvent.Raised, Flood());
        Assert.Null(Open.AcknowledgedBy);

        _site.Restart();
        _pages["r2"] = "acknowledged";
        await FollowAsync();
        await FollowAsync();

        Assert.Equal("Ben", Open.AcknowledgedBy);
        AuditEntry audited = Rig.Store.Read(database => database.AuditBefore(long.MaxValue, outcome: null, limit: 1))[
            0
        ];
        Assert.Equal(("Ben", "pushover", "acknowledge"), (audited.Who, audited.How, audited.Action));
        Assert.Equal("cancelled", _pages["r1"]);
    }

    [Fact]
    public async Task An_answer_to_an_older_page_does_not_cover_worse_news_and_the_end_stops_all_ringing()
    {
        UsePushover();
        await TellAsync(AlertEvent.Raised, Flood());
        await TellAsync(AlertEvent.Escalated, Open.Escalating(Rig.Clock.Now()));

        _pages["r1"] = "acknowledged";
        await FollowAsync();
        Assert.Null(Open.AcknowledgedBy);

        await TellAsync(AlertEvent.Cleared, Open);
        Assert.Equal(4, _pages.Count);
        Assert.DoesNotContain("ringing", _pages.Values);
    }

    [Fact]
    public async Task A_key_that_Pushover_refuses_is_not_tried_again_soon_and_is_not_shown()
    {
        UsePushover();
        _service.Answer = post => post["user"] == AnaKey ? (400, new { status = 0, user = "invalid" }) : Pushover(post);

        await TellAsync(AlertEvent.Raised, Flood());
        await _site.RunAsync(seconds: 600);

        Assert.Equal([AnaKey, BenKey], _service.Posts.Select(post => post["user"]));
        Assert.Contains("Ana: Pushover refused the user's key", Assert.Single(_site.Problems));
        Assert.DoesNotContain(AnaKey, _site.Problems[0]);
    }

    [Fact]
    public async Task Telegram_follows_a_group_that_has_moved_and_rings_only_for_a_warning()
    {
        object moved = new { ok = false, parameters = new { migrate_to_chat_id = -1009007199254740 } };
        Use("telegram", post => post["chat_id"] == "-5" ? (400, moved) : (200, new { ok = true }), "to: [-5]");

        _site.Announce("town", AlertEvent.Raised, AlertEvent.Updated);
        await _site.RunAsync(seconds: 1);

        Assert.Equal(
            [("-5", "false"), ("-1009007199254740", "false"), ("-1009007199254740", "true")],
            _service.Posts.Select(post => (post["chat_id"], post["disable_notification"]))
        );
        Assert.All(_service.Posts, post =>
            Assert.Equal(($"/bot{Token}/sendMessage", ""), (post.Path, post["parse_mode"]))
        );
    }

    [Fact]
    public async Task A_chat_rests_for_as_long_as_Telegram_asks_and_holds_up_no_other()
    {
        object busy = new { ok = false, parameters = new { retry_after = 40 } };
        Use("telegram", post => post["chat_id"] == "1" ? (429, busy) : (200, new { ok = true }), "to: [1, 2]");
        _site.Announce("town", AlertEvent.Raised, AlertEvent.Escalated);
        await _site.RunAsync(seconds: 30);
        Assert.Equal(["1", "2", "2"], _service.Posts.Select(post => post["chat_id"]));

        _service.Answer = _ => (200, new { ok = true });
        await _site.RunAsync(seconds: 15);

        Assert.Equal(0, Rig.Count("outbox"));
    }

    [Theory]
    [InlineData(403)]
    [InlineData(500)]
    [InlineData(200)]
    public async Task No_failure_shows_Telegrams_token(int status)
    {
        (int, object) Echo(PagingRequest post) => (status, new { ok = false, description = $"No {post.Path}" });
        Use("telegram", post => post["chat_id"] == "1" ? Echo(post) : (200, new { ok = true }), "to: [1, 2]");

        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 1);

        Assert.DoesNotContain("s3cret", Assert.Single(_site.Problems) + Rig.Log);
    }

    public void Dispose()
    {
        _site.Dispose();
        _service.Dispose();
    }

    private static Alert Flood() => new("town-20260706T010000Z", "town", "warning", DeliveryRig.Start);

    private void UsePushover() => Use("pushover", Pushover, $"to: [Ana <{AnaKey}>, Ben <{BenKey}>]");

    private void Use(string kind, Func<PagingRequest, (int, object)> answer, string keys = "")
    {
        _service.Answer = answer;
        _site.Restart(
            $$"""
            gauges: { town: { levels: { warning: 4, danger: 6 } } }
            notify: [{ {{kind}}: "{{_service.Url}}", token: "{{Token}}", {{keys}} }]
            """
        );
    }

    /// <summary>Stores an alert and queues its notice, and lets the channel act on both.</summary>
    private async Task TellAsync(AlertEvent happened, Alert alert)
    {
        Notice notice = alert.Noticed(happened, Rig.Clock.Now());
        Rig.Store.Write(database =>
        {
            database.SaveAlert("town", happened.IsEnd() ? null : notice.Alert);
            ChannelQueue.Enqueue(database, Rig.Settings, notice, database.AppendNotice(notice, isPublic: false));
        });
        await _site.RunAsync(seconds: 1);
        await FollowAsync();
    }

    private async Task FollowAsync()
    {
        using var follower = new PageFollower(
            Rig.Settings.Channels[0],
            Rig.Store,
            Rig.Announcer,
            Rig.Health,
            Rig.Clock
        );
        await follower.FollowAsync(Needs.Cancellation);
    }

    /// <summary>Only a trigger under a key that is not open rings. Anything else under such a key is dropped.</summary>
    private (int, object) PagerDuty(PagingRequest post)
    {
        if (post.Path != "/v2/enqueue" || post["routing_key"] != Token)
        {
            return (400, new { status = "invalid event" });
        }

        (string key, string action) = (post["dedup_key"], post["event_action"]);
        bool isOpen = _pages.GetValueOrDefault(key, "resolve") != "resolve";
        if (action == "trigger" ? !isOpen : isOpen)
        {
            _rings += action == "trigger" ? 1 : 0;
            _pages[key] = action;
        }

        return (202, new { status = "success", dedup_key = key });
    }

    private (int, object) Pushover(PagingRequest request)
    {
        bool isEmergency = request["priority"] == "2";
        if (request["token"] != Token || (isEmergency && (request["retry"] == "" || request["expire"] == "")))
        {
            return (400, new { status = 0 });
        }

        switch (request.Path.Split('/', '.'))
        {
            case ["", "1", "messages", "json"] when isEmergency:
                string receipt = $"r{_pages.Count + 1}";
                _pages[receipt] = "ringing";
                return (200, new { status = 1, receipt });
            case ["", "1", "receipts", string asked, "json"]:
                return (
                    200,
                    new
                    {
                        status = 1,
                        acknowledged = _pages[asked] == "acknowledged" ? 1 : 0,
                        expired = 0,
                    }
                );
            case ["", "1", "receipts", string cancelled, "cancel", "json"]:
                _pages[cancelled] = "cancelled";
                return (200, new { status = 1 });
            default:
                return (200, new { status = 1 });
        }
    }
}
