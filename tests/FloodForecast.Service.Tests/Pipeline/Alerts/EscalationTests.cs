using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Tests.Pipeline.Alerts;

/// <summary>No sink runs here, so a channel's queue is all that it has been told.</summary>
public sealed class EscalationTests : IDisposable
{
    private const string Url = "webhook: 'http://127.0.0.1:9'";
    private const string Site = $$"""
        {{WatchedSite.LoneTown}}
        notify:
          - { name: duty, {{Url}} }
          - { name: deputy, {{Url}}, after: { warning: 50m, danger: 20m } }
          - { name: chief, {{Url}}, after: 110m }
        """;

    private const double Warning = 3.9;
    private const double Danger = 5.05;

    private readonly WatchedSite _site = new(Site);

    [Fact]
    public void An_unanswered_alert_rings_each_later_channel_once_with_the_present_stage()
    {
        _site.Stand(0.75, Warning);
        Assert.Empty(Told("deputy"));

        _site.Stand(0.75, 4.1);
        Assert.Empty(Told("chief"));
        _site.Rig.Restart();
        _site.Stand(1, 4.1);
        _site.Acknowledge();
        _site.Close("dry");

        Assert.Equal("Raised Acknowledged Closed", Events("duty"));
        Assert.Equal("Unanswered Acknowledged Closed", Events("deputy"));
        Assert.Equal("Unanswered Acknowledged Closed", Events("chief"));
        Assert.True(Told("deputy")[0].IsUrgent);
        Assert.Matches(@"^Nobody has answered, WARNING town: .*Now 4\.10 m", _site.TextOf(Told("deputy")[0]));
    }

    [Fact]
    public void An_answered_alert_reaches_no_later_channel_until_worse_news_has_gone_unanswered()
    {
        _site.Stand(0.5, Warning);
        _site.Acknowledge();
        _site.Stand(3, Warning);
        Assert.Empty(Told("deputy"));

        _site.Stand(1.25, Danger);
        _site.Close("dry");

        Notice worse = Told("duty").Last(notice => notice.Event == AlertEvent.Escalated);
        Assert.Equal("Unanswered Closed", Events("deputy"));
        Assert.InRange((Told("deputy")[0].Time - worse.Time).TotalMinutes, 20, 31);
        Assert.Empty(Told("chief"));
    }

    [Fact]
    public void A_silence_stops_the_waits()
    {
        _site.Stand(0.5, Warning);
        _site.SilenceEverything();
        _site.Stand(3, Warning);

        Assert.Equal("Raised", Events("duty"));
        Assert.Empty(Told("deputy"));
    }

    [Theory]
    [InlineData(false, 50)]
    [InlineData(true, 20)]
    public void An_ordinary_fault_has_the_longest_wait_and_an_urgent_one_the_shortest(bool isUrgent, int minutes)
    {
        _site.Rig.Health.Report(new Problem("mast", "it is down.") { IsInHighWater = isUrgent });

        _site.Stand(1.75, town: 1);

        Notice[] faults = _site.Faults;
        Assert.Equal([AlertEvent.Raised, AlertEvent.Unanswered], faults.Select(notice => notice.Event));
        Assert.Equal(["deputy"], faults[1].Alert.PassedTo);
        Assert.InRange((faults[1].Time - faults[0].Time).TotalMinutes, minutes, minutes + 15);
    }

    [Fact]
    public void A_spare_carries_on_the_waits_and_knows_who_was_told()
    {
        using var spare = new WatchedSite(Site);
        _site.Stand(1.5, Warning);
        _site.Rig.Execute("DELETE FROM outbox");
        spare.Stand(1.5, town: null);
        _site.HandOverTo(spare);

        spare.Stand(1, Warning);
        spare.Acknowledge();

        Assert.Equal("Acknowledged", Events("deputy", spare));
        Assert.Equal("Unanswered Acknowledged", Events("chief", spare));
    }

    [Theory]
    [InlineData(false, "Unanswered")]
    [InlineData(true, "")]
    public void The_next_channel_does_not_wait_for_one_that_has_failed_to_deliver(bool isDelivered, string deputy)
    {
        _site.Stand(0.5, Warning);
        _site.Rig.Health.Report(new Problem("duty", "cannot write."));
        _site.Rig.Execute($"DELETE FROM outbox WHERE {isDelivered}");
        _site.Stand(0.25, Warning);

        Assert.Equal(deputy, Events("deputy"));
        Assert.Empty(Told("chief"));
    }

    [Fact]
    public void A_warning_can_be_moved_from_a_removed_channel_after_it_was_passed_on()
    {
        _site.Stand(1.5, Warning);
        _site.Rig.Execute("DELETE FROM outbox WHERE sink <> 'duty'");

        _site.Rig.Store.Write(database => database.DropOvertaken("duty", "chief"));
        _site.Rig.Store.Write(database => database.Move("duty", "chief"));
        _site.Stand(1, Warning);
        _site.Acknowledge();

        Assert.Equal("Raised Acknowledged", Events("chief"));
    }

    [Fact]
    public void The_ladder_is_shown_and_one_that_starts_late_is_warned_of()
    {
        Assert.DoesNotContain(_site.Rig.Settings.Warnings, warning => warning.Contains("has a wait"));
        _site.Reload(Site.Replace("name: duty,", "name: duty, levels: [danger],"));

        Assert.Equal(
            [
                "escalation of warning at town: deputy after 50m, chief after 1h50m.",
                "escalation of danger at town: duty at once, deputy after 20m, chief after 1h50m.",
                "escalation of faults: duty at once, deputy after 50m, chief after 1h50m.",
                "escalation of urgent faults: duty at once, deputy after 20m, chief after 1h50m.",
            ],
            Ladder.Describe(_site.Rig.Settings)
        );
        Assert.Contains(_site.Rig.Settings.Warnings, warning =>
            warning.Contains("'warning' at gauge 'town' has a wait")
        );
    }

    [Theory]
    [InlineData("{ dangr: 5m }", "Did you mean 'danger'")]
    [InlineData("10", "not a time span")]
    [InlineData("[5m, 10m]", "expected one value")]
    [InlineData("{ danger: }", "the value is missing")]
    public void A_wrong_wait_is_refused_with_its_cause(string after, string cause)
    {
        Exception? refusal = Record.Exception(() => _site.Reload(Site.Replace("110m", after)));

        Assert.Contains(cause, refusal?.Message);
    }

    public void Dispose() => _site.Dispose();

    private Notice[] Told(string channel, WatchedSite? site = null) =>
        (site ?? _site).Rig.Store.Read(database =>
            database.FloodNoticesWaiting(channel, "town").Select(waiting => waiting.Notice).ToArray()
        );

    private string Events(string channel, WatchedSite? site = null) =>
        string.Join(' ', Told(channel, site).Select(notice => notice.Event).Where(one => one != AlertEvent.Updated));
}
