using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Notices;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;
using static FloodForecast.Forecasting.Alerts.AlertEvent;
using static FloodForecast.Service.Tests.Pipeline.Alerts.WatchedSite;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Pipeline.Alerts;

/// <summary>Floods in which a gauge dies, is torn out or leaves the configuration.</summary>
public class LostGaugeTests
{
    [Fact]
    public void With_the_upstream_gauge_dead_an_alert_still_clears_and_the_next_flood_rings()
    {
        using var site = new WatchedSite(Pair);
        site.Stand(2, town: 5.8, upper: 5.8);
        site.Acknowledge();

        site.Move(40, hours => Math.Max(1, 5.8 - (hours / 4)));
        Assert.Equal([Raised, Acknowledged, Cleared], site.Events);

        site.Move(9, hours => Math.Min(5.7, 1 + (0.6 * hours)));
        Assert.Equal(Raised, site.Events[3]);
        Assert.Equal("danger", site.Today.Alert.Level);
    }

    [Theory]
    [InlineData("upper", 1.2, 1.5)]
    [InlineData("upper", 2.6, 9)]
    [InlineData("town", 3.9, 5.2)]
    public void A_gauge_lost_in_a_rise_rings_through_a_silence_in_three_intervals(
        string gauge,
        double first,
        double last
    )
    {
        using var site = new WatchedSite(Pair.Replace("upper: {}", "upper: { limits: { rate: 1m/h } }"));
        site.Stand(3, town: 1, upper: 1);
        site.SilenceEverything();

        double? Story(string one, double hours) =>
            one != gauge
                ? 1
                : hours switch
                {
                    0 => first,
                    0.25 => last,
                    _ => null,
                };
        site.Move(2, hours => Story("town", hours), hours => Story("upper", hours));

        Notice lost = Assert.Single(site.Faults);
        Assert.StartsWith($"URGENT FAULT {gauge}: Lost while rising.", site.TextOf(lost));
        Assert.InRange(HoursOf(lost), 4, 4.3);
    }

    [Fact]
    public void A_gauge_lost_in_low_and_quiet_water_is_no_urgent_news_until_a_flood_comes()
    {
        using var site = new WatchedSite(Pair);
        site.Stand(2, town: 1, upper: 1);
        site.Stand(8, town: 1);
        Assert.False(Assert.Single(site.Faults).Alert.IsInHighWater);

        site.SilenceEverything();
        site.Move(8, hours => 1 + (0.4 * hours));

        Assert.Equal([Raised, Escalated], site.Faults.Select(notice => notice.Event));
        Assert.Contains("Lost during a flood alert for town. Last read 1.00 m", site.TextOf(site.Faults.Last()));
    }

    [Fact]
    public void A_gauge_that_sent_one_reading_and_no_more_does_not_disarm_the_forecast()
    {
        using var site = new WatchedSite(Pair);
        site.Stand(0.25, town: 1, upper: 1);
        site.Stand(30, town: null, upper: 1);

        site.Move(6, town: _ => null, upper: hours => 1 + hours);

        Assert.Contains(Raised, site.Events);
    }

    [Theory]
    [InlineData(3.8, 1)]
    [InlineData(6, 2)]
    public void A_gauge_that_returns_in_a_flood_raises_at_once_or_as_soon_as_its_jump_is_confirmed(
        double stage,
        int readings
    )
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(3, town: 1);
        site.Stand(10, town: null);

        site.Stand(readings / 4.0, town: stage);

        Assert.Equal([Raised], site.Events);
    }

    [Fact]
    public void A_restart_does_not_end_the_fault_of_a_lost_gauge()
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 4);
        site.Stand(1.5, town: null);

        site.Rig.Restart();
        site.Stand(2, town: null);

        Assert.Equal(Raised, Assert.Single(site.Faults).Event);
    }

    [Theory]
    [InlineData(LoneTown, null)]
    [InlineData(Pair, null)]
    [InlineData(Pair, 6.5)]
    public void A_sensor_torn_out_of_the_water_clears_nothing_and_is_an_urgent_fault(string gauges, double? upperLater)
    {
        using var site = new WatchedSite(gauges);
        site.Stand(14, town: 6.5, upper: gauges == Pair ? 6.5 : null);
        site.Acknowledge();

        site.Stand(24, town: 0.3, upperLater);

        Assert.Equal([Raised, Acknowledged], site.Events);
        Assert.Equal(DoubtKind.Collapsed, site.Today.Alert.ExpectedFlood?.Doubt);
        Assert.True(site.Today.Alert.ExpectedFlood?.LacksData);
        Assert.Contains(site.Faults, one => site.TextOf(one).StartsWith("URGENT FAULT town: Not believed"));
    }

    [Theory]
    [InlineData(0.35, true)]
    [InlineData(6.4, false)]
    public void A_staff_reading_confirms_a_collapse_only_if_it_agrees(double staff, bool isCleared)
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 6.5);
        site.Stand(5, town: 0.3);

        var reading = new Reading(At(site.Hours - 0.249), staff) { IsManual = true };
        site.Rig.Network.Record([new Arrival("town", [new(reading, ReadingFlag.Manual)], site.Rig.Clock.Now())]);
        site.Stand(5, town: 0.3);

        Assert.Equal(isCleared, site.Events.Contains(Cleared));
    }

    [Fact]
    public void A_closed_alert_claims_no_low_river_and_only_new_evidence_raises_another()
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 5.5);
        site.Stand(3, town: null);
        Assert.Contains("Last read 5.50 m Wed 01:45 UTC. Cannot clear without data.", site.TextOf(site.Today));

        site.Close("seen from the bridge");
        site.Rig.Restart();
        site.Stand(3, town: null);
        Assert.Equal([Raised, Closed], site.Events);
        Assert.StartsWith(
            "Closed, danger town: The gauge has not shown that the river is low. Closed by Ann: seen from the bridge.",
            site.TextOf(site.Floods[^1])
        );
        Assert.Equal("Monitor", CapCodes.ResponseType(site.Floods[^1]));

        site.Stand(0.25, town: 5.5);
        Assert.Equal([Raised, Closed, Raised], site.Events);
    }

    [Fact]
    public void The_forecast_from_dead_gauges_does_not_raise_a_closed_alert_again()
    {
        using var site = new WatchedSite(Pair);
        site.Stand(2, town: 5.5, upper: 5.5);
        site.Stand(2, town: null);

        site.Close("both gauges are gone");
        site.Stand(6, town: null);
        Assert.Equal([Raised, Closed], site.Events);

        site.Stand(1, town: null, upper: 5.6);
        Assert.Equal([Raised, Closed, Raised], site.Events);
    }

    [Fact]
    public void A_spare_takes_over_the_doubt_and_the_acknowledgement_and_then_the_closing()
    {
        using var primary = new WatchedSite(LoneTown);
        using var spare = new WatchedSite("gauges: { town: {} }");
        primary.Stand(2, town: 6);
        primary.Acknowledge();
        primary.Stand(1, town: 0.3);
        spare.Move(3, hours => hours < 2 ? 6 : 0.3);

        primary.HandOverTo(spare);
        spare.Reload(LoneTown);
        spare.Stand(9, town: 0.3);
        Assert.Equal(DoubtKind.Collapsed, spare.Today.Alert.ExpectedFlood?.Doubt);
        Assert.Equal(6, spare.Today.Alert.Cover!.Height, tolerance: 0.01);

        primary.Close("the sensor is on the bank");
        primary.HandOverTo(spare);
        Assert.Null(spare.Rig.Store.Read(database => database.OpenAlert("town")));
    }

    [Fact]
    public void An_alert_follows_its_gauge_to_a_new_id()
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 6);

        site.Reload($"gauges: {{ quay: {{ topic: gauges/town/stage, {Levels} }} }}");
        site.Pass(2, now => [Read("quay", now, 6.1)]);

        Assert.Equal([Raised], site.Events);
        Assert.Equal(("quay", site.Floods[0].Alert.Id), (site.Today.Alert.Gauge, site.Today.Alert.Id));
        Assert.Contains("Now 6.10 m.", site.TextOf(site.Today));
    }

    [Fact]
    public void A_reach_still_doubts_a_gauge_under_its_new_id()
    {
        using var site = new WatchedSite(Pair);
        site.Stand(4, town: 3, upper: 3);
        site.Stand(2, town: 0.3, upper: 3);

        site.Reload(
            Pair.Replace("town: { levels", "quay: { topic: gauges/town/stage, levels")
                .Replace("downstream: town", "downstream: quay")
        );
        site.Pass(1, now => [Read("upper", now, 3), Read("quay", now, 0.3)]);

        Assert.Equal("quay", Assert.Single(site.Rig.Latest!.Forecast.Doubts).Gauge);
        Assert.Contains("gauge quay: it has the topic or the name of town", site.Rig.Log);
    }

    [Theory]
    [InlineData("town: { topic: a }", "quay: { topic: a }", true)]
    [InlineData("town: { name: Quay }", "quay: { name: Quay }", true)]
    [InlineData("town: {}", "quay: {}", false)]
    [InlineData("town: { name: Quay }", "town: {}, quay: { name: Quay }", false)]
    [InlineData("town: { name: Quay }, quay: {}", "quay: { name: Quay }", false)]
    [InlineData("town: { name: Quay }, mill: { name: Quay }", "quay: { name: Quay }", false)]
    [InlineData("town: { topic: a/+ }", "quay: { topic: a/+ }", false)]
    public void Readings_follow_only_a_gauge_that_is_plainly_the_same(string before, string after, bool isSame)
    {
        using var site = new WatchedSite($"gauges: {{ {before} }}");
        site.Stand(1, town: 2);

        site.Reload($"gauges: {{ {after} }}");

        int CountAt(string gauge) => site.Rig.Store.Read(database => database.LastReadings(gauge, count: 9).Length);
        Assert.Equal(isSame ? (0, 4) : (4, 0), (CountAt("town"), CountAt("quay")));
    }

    [Fact]
    public void A_clock_that_is_set_back_does_not_put_off_the_news_of_a_loss()
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 6);
        site.Stand(0.5, town: null);
        Assert.Empty(site.Faults);

        site.Rig.Clock.Error = Duration.FromHours(-2);
        site.Rig.Clock.Advance(TimeSpan.FromMinutes(20));
        site.Rig.Network.Advance();
        site.Rig.Clock.Advance(TimeSpan.FromSeconds(5));
        site.Rig.Network.Advance();

        Assert.True(Assert.Single(site.Faults).Alert.IsInHighWater);
    }

    [Theory]
    [InlineData("gauges: { other: {} }", "danger")]
    [InlineData("gauges: { town: {} }", "danger")]
    [InlineData("gauges: { town: { levels: { warning: 3.5 } } }", "danger")]
    [InlineData("gauges: { town: { levels: { minor: 3.5, major: 5 } } }", "major")]
    public void No_removal_or_renaming_ends_or_lowers_a_flood(string changed, string level)
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 6);

        site.Reload(changed);
        site.Stand(5, town: changed.Contains("town") ? 6 : null);

        Assert.Equal([Raised], site.Events);
        Assert.Equal(level, site.Today.Alert.Level);
    }
}
