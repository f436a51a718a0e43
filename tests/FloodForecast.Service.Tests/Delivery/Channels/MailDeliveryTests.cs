using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Tests.Delivery.Fakes;
using Microsoft.Data.Sqlite;
using MimeKit;

namespace FloodForecast.Service.Tests.Delivery.Channels;

public sealed class MailDeliveryTests : IDisposable
{
    private const string Duty = "duty@example.org";
    private const string Full = "full@example.org";
    private const string Mayor = "mayor@example.org";
    private const string Warning = "WARNING town";
    private const string Cleared = "Cleared, warning town";

    private readonly ScriptedMailServer _server = new();
    private readonly DeliveryRig _site;

    public MailDeliveryTests() => _site = new DeliveryRig(Configuration($"to: [{Duty}, {Full}, {Mayor}]"));

    [Fact]
    public async Task Who_took_a_notice_and_when_is_recorded_once_and_outlasts_the_queue()
    {
        _server.AnswerTo(Full, "450 4.2.2 mailbox full");
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 10);
        _server.Answer = ScriptedMailServer.Usual;
        _site.Restart();
        Instant mended = _site.Rig.Clock.Now();
        await _site.RunAsync(seconds: 10);

        List<Receipt> receipts = _site.Rig.Store.Read(database => database.ReceiptsOf("town"));

        Assert.Equal(
            [(Duty, DeliveryRig.Start), (Mayor, DeliveryRig.Start), (Full, mended)],
            receipts.Select(receipt => (receipt.Recipient, receipt.Time))
        );
        Assert.All(receipts, receipt => Assert.Equal(("mail", "town.1"), (receipt.Channel, receipt.Notice.Id)));
    }

    [Theory]
    [InlineData("[]", "'to' is empty", 0)]
    [InlineData($"[{Duty}, '{Full}; {Mayor}']", "is not a mail address", 1)]
    public async Task A_flawed_list_is_a_fault_and_whoever_it_does_name_is_warned(string to, string flaw, int mails)
    {
        using var site = new DeliveryRig(Configuration($"to: {to}"));
        site.Announce("town", AlertEvent.Raised);

        await site.RunAsync(seconds: 3);

        Assert.Contains(flaw, Assert.Single(site.Problems));
        Assert.Equal(mails, Subjects()[0].Length);
    }

    [Theory]
    [InlineData("450 4.2.2 mailbox full")]
    [InlineData("550 5.1.1 no such user")]
    [InlineData("421 4.7.0 closing")]
    [InlineData(null)]
    public async Task One_mailbox_holds_up_no_other_and_gets_the_warning_once_mended_even_after_a_restart(
        string? answer
    )
    {
        _server.AnswerTo(Full, answer);
        _site.Announce("town", AlertEvent.Raised);

        await _site.RunAsync(seconds: 1);

        Assert.Equal(
            [
                [Warning],
                [],
                [Warning],
            ],
            Subjects()
        );
        Assert.Matches($"^delivery by mail: .*{Full}: {answer}", Assert.Single(_site.Problems));

        _site.Restart();
        await _site.RunAsync(seconds: 10);
        _server.Answer = ScriptedMailServer.Usual;
        await _site.RunAsync(seconds: 20);

        Assert.Equal(
            [
                [Warning],
                [Warning],
                [Warning],
            ],
            Subjects()
        );
        Assert.Empty(_site.Problems);
    }

    [Fact]
    public async Task A_second_mailbox_that_fails_rings_anew_and_only_once_even_after_a_restart()
    {
        _server.AnswerTo(Full, "550 no such user");
        _site.Announce("town", AlertEvent.Raised);
        await WatchFaultsAsync(minutes: 4);

        _site.Restart();
        _server.Answer = command =>
            command.StartsWith("RCPT", StringComparison.Ordinal) && !command.Contains(Duty, StringComparison.Ordinal)
                ? "550 no such user"
                : ScriptedMailServer.Usual(command);
        _site.Announce("town", AlertEvent.Escalated);
        await WatchFaultsAsync(minutes: 8);

        MimeMessage[] faults = Array.FindAll(_server.MailFor(Duty), mail => mail.Subject!.StartsWith('F'));
        Assert.Equal([false, true], faults.Select(mail => mail.TextBody!.Contains(Mayor, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_mailbox_over_which_the_server_hangs_delays_many_warnings_no_more_than_two()
    {
        string[] gauges = ["a", "b", "c", "d", "e", "f"];
        _server.Answer = command =>
        {
            bool hangs = command.Contains(Full, StringComparison.Ordinal);
            _site.Rig.Clock.Advance(TimeSpan.FromSeconds(hangs ? 30 : 0));
            return hangs ? null : ScriptedMailServer.Usual(command);
        };
        Array.ForEach(gauges, gauge => _site.Announce(gauge, AlertEvent.Raised));

        await DeliveryRig.WorkAsync(_site.Sinks[0]);

        Assert.Equal(gauges.Length, _server.MailFor(Duty).Length);
        Assert.Equal(Duration.FromSeconds(2 * 30), _site.Rig.Clock.Now() - DeliveryRig.Start);

        _server.Answer = ScriptedMailServer.Usual;
        await _site.RunAsync(seconds: 300);

        Assert.Equal(gauges.Length, _server.MailFor(Full).Length);
    }

    [Fact]
    public async Task A_mailbox_that_refuses_the_text_itself_holds_up_no_other()
    {
        _server.AnswerToText = mail => mail.Recipients.Contains(Full) ? "552 over quota" : ScriptedMailServer.Ok;
        _site.Announce("town", AlertEvent.Raised, AlertEvent.Cleared);

        await _site.RunAsync(seconds: 5);

        Assert.Equal(
            [
                [Warning, Cleared],
                [],
                [Warning, Cleared],
            ],
            Subjects()
        );
    }

    [Fact]
    public async Task Nobody_gets_a_warning_after_its_end_while_the_end_is_held_for_someone_else()
    {
        _server.AnswerToText = mail =>
        {
            string refusedTo = mail.Message.Subject == Warning ? Full : Mayor;
            return mail.Recipients.Contains(refusedTo) ? "554 no" : ScriptedMailServer.Ok;
        };
        _site.Announce("town", AlertEvent.Raised, AlertEvent.Cleared);
        await _site.RunAsync(seconds: 1);

        _server.AnswerToText = _ => ScriptedMailServer.Ok;
        await _site.RunAsync(seconds: 20);

        Assert.Equal(
            [
                [Warning, Cleared],
                [Cleared],
                [Warning, Cleared],
            ],
            Subjects()
        );
    }

    [Fact]
    public async Task A_server_that_fails_half_way_repeats_nothing_after_a_restart()
    {
        _server.Answer = command => _server.MailFor(Duty).Length == 0 ? ScriptedMailServer.Usual(command) : null;
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 1);
        Assert.Equal(
            [
                [Warning],
                [],
                [],
            ],
            Subjects()
        );

        _server.Answer = ScriptedMailServer.Usual;
        _site.Restart();
        await _site.RunAsync(seconds: 1);

        Assert.Equal(
            [
                [Warning],
                [Warning],
                [Warning],
            ],
            Subjects()
        );
    }

    [Fact]
    public async Task A_store_that_cannot_be_written_keeps_the_warning_from_nobody_and_repeats_it_to_nobody()
    {
        _site.Announce("town", AlertEvent.Raised);
        _site.Rig.Execute("CREATE TRIGGER a BEFORE UPDATE ON outbox BEGIN SELECT raise(ABORT, 'full'); END");
        _site.Rig.Execute("CREATE TRIGGER b BEFORE DELETE ON outbox BEGIN SELECT raise(ABORT, 'full'); END");

        await Assert.ThrowsAsync<SqliteException>(() => _site.RunAsync(seconds: 1));
        await Assert.ThrowsAsync<SqliteException>(() => _site.RunAsync(seconds: 1));

        Assert.Equal(
            [
                [Warning],
                [Warning],
                [Warning],
            ],
            Subjects()
        );
    }

    [Fact]
    public async Task A_spare_that_takes_over_sends_a_held_warning_only_to_whoever_lacks_it()
    {
        _server.AnswerTo(Full, "452 full");
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 1);
        string told = StoredJson.Write(
            _site.Rig.Store.Read(database => Handover.Of(database, _site.Rig.Settings, "town"))
        );

        using var spare = new DeliveryRig(Configuration($"to: [{Duty}, {Full}, {Mayor}]"));
        spare.Rig.Store.Write(database => StoredJson.Read<Handover>(told).Adopt(database, spare.Rig.Settings, "town"));
        _server.Answer = ScriptedMailServer.Usual;
        await spare.RunAsync(seconds: 1);

        Assert.Equal(
            [
                [Warning],
                [Warning],
                [Warning],
            ],
            Subjects()
        );
    }

    [Fact]
    public async Task A_passing_failure_for_everyone_is_an_outage_after_which_every_notice_comes()
    {
        _server.AnswerTo("RCPT", "451 4.3.0 try later");
        _site.Announce("town", AlertEvent.Raised, AlertEvent.Updated, AlertEvent.Cleared);
        await _site.RunAsync(seconds: 60);

        _server.Answer = ScriptedMailServer.Usual;
        await _site.RunAsync(seconds: 1);

        Assert.All(Subjects(), subjects => Assert.Equal([Warning, $"Update, {Warning}", Cleared], subjects));
    }

    [Fact]
    public async Task A_server_that_hangs_up_at_the_goodbye_has_still_delivered()
    {
        _server.AnswerTo("QUIT", null);
        _site.Announce("town", AlertEvent.Raised);

        await _site.RunAsync(seconds: 1);

        Assert.Equal(0, _site.Rig.Count("outbox"));
    }

    [Fact]
    public async Task Taking_a_wrong_address_out_of_the_configuration_ends_the_fault()
    {
        _server.AnswerTo(Full, "550 no such user");
        _site.Announce("town", AlertEvent.Raised);
        await _site.RunAsync(seconds: 1);

        _site.Restart(Configuration($"to: [{Duty}, {Mayor}]"));
        await _site.RunAsync(seconds: 1);

        Assert.Equal(
            [
                [Warning],
                [],
                [Warning],
            ],
            Subjects()
        );
        Assert.Empty(_site.Problems);
    }

    [Theory]
    [InlineData("AUTH", "535 5.7.8 bad password", "Check 'username' and 'password'")]
    [InlineData("MAIL", "530 5.7.0 must issue STARTTLS", "for TLS smtps:// or 'tls'")]
    [InlineData("MAIL", "553 5.7.1 not your address", "it refused mail from floods@example.org: 553")]
    public async Task A_refused_login_or_sender_is_named_and_loses_nothing(string command, string answer, string named)
    {
        _site.Restart(Configuration($"to: {Duty}" + (command == "AUTH" ? ", username: u, password: s3cret" : "")));
        _server.AnswerTo(command, answer);
        _site.Announce("town", AlertEvent.Raised);

        var failure = await Assert.ThrowsAsync<ServiceException>(() =>
            _site.Sinks[0].WorkOnceAsync(Needs.Cancellation).AsTask()
        );

        Assert.Contains(named, failure.Message);
        Assert.Equal(1, _site.Rig.Count("outbox WHERE hold IS NULL AND refusal IS NULL"));
    }

    [Theory]
    [InlineData($"'{Duty}, {Mayor}'")]
    [InlineData($"['\"Desk, County\" <{Duty}>', 'Bürgermeister <{Mayor}>', DUTY@example.org]")]
    public async Task Each_address_that_the_configuration_takes_gets_the_mail_once(string to)
    {
        _site.Restart(Configuration($"to: {to}"));
        _site.Announce("town", AlertEvent.Raised);

        await _site.RunAsync(seconds: 1);

        Assert.Equal(
            [
                [Warning],
                [],
                [Warning],
            ],
            Subjects()
        );
        Assert.Empty(_server.MailFor("DUTY@example.org"));
    }

    public void Dispose()
    {
        _site.Dispose();
        _server.Dispose();
    }

    private string Configuration(string keys) =>
        $$"""
            gauges: { town: { levels: { warning: 4 } } }
            notify: [{ mail: "{{_server.Url}}", from: floods@example.org, {{keys}} }]
            """;

    /// <summary>Lets the sink work, and the pipeline tell of its faults.</summary>
    private async Task WatchFaultsAsync(int minutes)
    {
        for (int minute = 0; minute < minutes; minute++)
        {
            await _site.RunAsync(seconds: 1);
            _site.Rig.Health.Pulse();
            _site.Rig.WaitUntil(_site.Rig.Clock.Now() + Duration.FromMinutes(1));
        }
    }

    /// <summary>What the duty officer, the full mailbox and the mayor have each been sent.</summary>
    private string[][] Subjects() => [SubjectsFor(Duty), SubjectsFor(Full), SubjectsFor(Mayor)];

    private string[] SubjectsFor(string address) => [.. _server.MailFor(address).Select(mail => mail.Subject!)];
}
