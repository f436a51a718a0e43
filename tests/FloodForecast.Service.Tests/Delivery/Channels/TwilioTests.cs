using System.Collections.Concurrent;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Service.Delivery.Channels;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Tests.Delivery.Fakes;

namespace FloodForecast.Service.Tests.Delivery.Channels;

public sealed class TwilioTests : IDisposable
{
    private const string Ana = "+15555550100";
    private const string Ben = "+15555550101";

    /// <summary>"AC1:s3cret" in Base64.</summary>
    private const string Login = "Basic QUMxOnMzY3JldA==";

    private readonly PagingService _twilio;
    private readonly DeliveryRig _site;

    /// <summary>The status of all that is sent to a number, and after a space who answered.</summary>
    private readonly ConcurrentDictionary<string, string> _status = new() { [Ana] = "queued", [Ben] = "queued" };

    public TwilioTests()
    {
        _twilio = new PagingService(Answer);
        _site = new DeliveryRig(Configuration("sms"));
    }

    private string[] Dialled => [.. _twilio.Posts.Select(post => post["To"])];

    private string[] Told =>
        [.. _site.Rig.Store.Read(database => database.ReceiptsOf("town")).Select(receipt => receipt.Recipient)];

    [Fact]
    public async Task A_queued_message_is_not_delivered_and_a_restart_neither_forgets_it_nor_sends_it_again()
    {
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 10);
        _status[Ana] = "sent";
        _site.Restart();
        await _site.RunAsync(seconds: 10);
        Assert.Empty(Told);
        Assert.Empty(_site.Problems);

        _status[Ana] = _status[Ben] = "delivered";
        await _site.RunAsync(seconds: 5);

        Assert.Equal([Ben, "Ana"], Told.Order(StringComparer.Ordinal));
        Assert.Equal([Ana, Ben], Dialled);
        Assert.Equal("600", _twilio.Posts[0]["ValidityPeriod"]);
        Assert.Equal(0, _site.Rig.Count("outbox"));
    }

    [Fact]
    public async Task A_message_on_its_way_holds_up_no_newer_warning()
    {
        _site.Announce("town", AlertEvent.Raised, AlertEvent.Escalated);

        await DeliveryRig.WorkAsync(_site.Sinks[0]);

        Assert.Equal([Ana, Ben, Ana, Ben], Dialled);
    }

    [Fact]
    public async Task A_message_that_stays_on_its_way_becomes_a_fault_and_is_not_sent_again()
    {
        (_status[Ana], _status[Ben]) = ("sent", "delivered");
        _site.Announce("town", AlertEvent.Raised);

        await _site.RunAsync(seconds: 400);

        Assert.Contains("Ana: it was sent, but is not known to have arrived", Assert.Single(_site.Problems));
        Assert.Equal([Ana, Ben], Dialled);
    }

    [Theory]
    [InlineData("sms", "undelivered", "delivered", "the phone is off")]
    [InlineData("sms", "failed", "delivered", "'failed'")]
    [InlineData("voice", "busy", "completed human", "busy")]
    [InlineData("voice", "no-answer", "completed human", "nobody answered")]
    [InlineData("voice", "completed machine_start", "completed unknown", "voicemail")]
    public async Task What_does_not_arrive_is_tried_three_times_across_restarts_and_is_a_fault(
        string kind,
        string bad,
        string good,
        string cause
    )
    {
        (_status[Ana], _status[Ben]) = (bad, good);
        _site.Restart(Configuration(kind));
        _site.Announce("town", AlertEvent.Raised);

        await _site.RunAsync(seconds: 200);
        _site.Restart();
        await _site.RunAsync(seconds: 1000);

        Assert.Equal([Ana, Ben, Ana, Ana], Dialled);
        Assert.Equal([Ben], Told);
        Assert.Matches($"^delivery by {kind}: .*Ana: .*{cause}", Assert.Single(_site.Problems));
    }

    [Fact]
    public async Task A_refused_number_holds_up_no_other_and_is_tried_again_when_an_operator_asks()
    {
        _status[Ana] = "stop";
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 5);
        Assert.Contains("replied STOP", Assert.Single(_site.Problems));
        Assert.Equal(["Ana"], _site.Rig.Health.Problems.Single().Affected);
        _status[Ben] = "delivered";
        await _site.RunAsync(seconds: 600);
        Assert.Equal([Ana, Ben], Dialled);

        _status[Ana] = "delivered";
        _site.Rig.Store.Write(database => database.Resend("sms"));
        await _site.RunAsync(seconds: 10);

        Assert.Equal([Ben, "Ana"], Told);
        Assert.Empty(_site.Problems);
    }

    [Fact]
    public async Task A_corrected_number_gets_what_was_held_at_once()
    {
        (_status[Ana], _status[Ben], _status["+15555550102"]) = ("stop", "delivered", "delivered");
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 10);

        _site.Restart(Configuration("sms").Replace("555-0100", "555-0102", StringComparison.Ordinal));
        await _site.RunAsync(seconds: 10);

        Assert.Equal([Ana, Ben, "+15555550102"], Dialled);
        Assert.Empty(_site.Problems);
    }

    [Fact]
    public async Task A_wrong_token_is_the_links_failure_and_uses_up_no_tries()
    {
        _status[Ana] = _status[Ben] = "delivered";
        _site.Restart(Configuration("sms").Replace("s3cret", "wrong", StringComparison.Ordinal));
        _site.Announce("town", AlertEvent.Raised);

        var failure = await Assert.ThrowsAsync<ServiceException>(async () =>
            await _site.Sinks[0].WorkOnceAsync(Needs.Cancellation)
        );

        Assert.Contains("401", failure.Message);
        Assert.Equal(0, _site.Rig.Count("dispatches"));
    }

    [Theory]
    [InlineData(AlertEvent.Updated, 6)]
    [InlineData(AlertEvent.Acknowledged, 2)]
    [InlineData(AlertEvent.Cleared, 2)]
    internal async Task No_call_tells_what_does_not_ring_and_only_an_answer_or_an_end_stops_the_calls(
        AlertEvent next,
        int calls
    )
    {
        _status[Ana] = _status[Ben] = "no-answer";
        _site.Restart(Configuration("voice"));
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 30);

        _site.Announce("town", next);
        await _site.RunAsync(seconds: 600);

        Assert.Equal(calls, Dialled.Length);
    }

    [Fact]
    public async Task A_backlog_makes_one_call_and_none_for_a_flood_that_is_over()
    {
        _status[Ana] = _status[Ben] = "completed human";
        _site.Restart(Configuration("voice"));
        _site.Announce("town", AlertEvent.Raised, AlertEvent.Reminder, AlertEvent.Escalated, AlertEvent.Updated);
        _site.Announce("mill", AlertEvent.Raised, AlertEvent.Cleared);

        await _site.RunAsync(seconds: 10);

        Assert.Equal([Ana, Ben], Dialled);
        Assert.Equal(0, _site.Rig.Count("outbox"));
    }

    [Fact]
    public async Task An_older_warning_is_not_sent_again_after_a_newer()
    {
        _status[Ana] = _status[Ben] = "undelivered";
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 10);

        _site.Announce("town", AlertEvent.Reminder);
        await _site.RunAsync(seconds: 600);

        Assert.Equal(8, Dialled.Length);
        Assert.All(_twilio.Posts[2..], post => Assert.StartsWith("Reminder", post["Body"]));
    }

    [Fact]
    public async Task A_trial_waits_for_the_end_and_says_who_lacks_it()
    {
        (_status[Ana], _status[Ben]) = ("no-answer", "completed human");
        _site.Restart(Configuration("voice"));
        using IChannel sender = IChannel.For(_site.Rig.Settings.Channels[0], _site.Rig.Clock);
        var test = new NoticeText(TestNotices.Of("test", DeliveryRig.Start), _site.Rig.Settings);
        var receipts = new Receipts();

        Task trial = sender.SendToEndAsync(test, receipts, new Impatient(), Needs.Cancellation);

        var failure = await Assert.ThrowsAsync<UnfinishedException>(() => trial);
        Assert.Equal("Ana: nobody answered the call", failure.Message);
        Assert.Equal([Ben], receipts.Recipients);
    }

    public void Dispose()
    {
        _site.Dispose();
        _twilio.Dispose();
    }

    private (int, object) Answer(PagingRequest request)
    {
        if (request.Authorization != Login)
        {
            return (401, new { code = 20003 });
        }

        string resource = request.Path.Replace("/2010-04-01/Accounts/AC1/", "", StringComparison.Ordinal);
        if (resource is "Messages.json" or "Calls.json")
        {
            bool hasOptedOut = _status[request["To"]] == "stop";
            string ticket = $"{_twilio.Posts.Length - 1}";
            return hasOptedOut ? (400, new { code = 21610 }) : (201, new { sid = ticket, status = "queued" });
        }

        string sid = Path.GetFileNameWithoutExtension(resource);
        PagingRequest post = _twilio.Posts[int.Parse(sid, provider: null)];
        string[] words = _status[post["To"]].Split(' ');
        string? answeredBy = post["MachineDetection"] == "Enable" ? words.ElementAtOrDefault(1) : null;
        int? code = words[0] == "undelivered" ? 30003 : null;
        return (
            200,
            new
            {
                sid,
                status = words[0],
                answered_by = answeredBy,
                error_code = code,
            }
        );
    }

    private string Configuration(string kind) =>
        $$"""
            gauges: { town: { levels: { warning: 4 } }, mill: {} }
            notify:
              - {{kind}}: {{_twilio.Url}}
                account: AC1
                token: s3cret
                from: +15555550199
                to: [Ana <+1 555 555-0100>, {{Ben}}]
            """;

    /// <summary>A clock whose every wait is over at once.</summary>
    private sealed class Impatient : TimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(callback, state, TimeSpan.Zero, period);
    }
}
