using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage.Alerts;
using static FloodForecast.Forecasting.Alerts.AlertEvent;
using static FloodForecast.Service.Tests.Pipeline.Alerts.WatchedSite;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Pipeline.Alerts;

public class WorseNewsTests
{
    [Fact]
    public void A_silence_made_at_warning_does_not_hide_danger()
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 4.8);
        site.SilenceEverything();

        site.Move(2, hours => 4.8 + (hours / 5));

        Assert.Equal([Raised, Escalated], site.Events);
        Assert.Equal("danger", site.Floods[^1].Alert.Level);
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(0.7, true)]
    [InlineData(4, true)]
    public void A_materially_higher_river_rings_once_through_an_acknowledgement(double rise, bool rings)
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 5.1);
        site.Acknowledge();
        site.Rig.Restart();

        site.Move(5, hours => 5.1 + Math.Min(rise, hours));

        Assert.Equal(rings ? [Raised, Acknowledged, Escalated] : [Raised, Acknowledged], site.Events);
        Assert.Equal(5.1 + rise, site.Today.Alert.ExpectedFlood!.Present!.Stage, tolerance: 0.01);
    }

    [Fact]
    public void A_second_wave_rings_although_it_is_lower_than_the_first()
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 7);
        site.Acknowledge();

        site.Move(4, hours => 7 - (hours / 2.2));
        site.Move(3, hours => 5.3 + (hours / 2.2));

        Assert.Equal([Raised, Acknowledged, Escalated], site.Events);
    }

    [Fact]
    public void A_new_flood_rings_under_an_alert_that_a_torn_out_sensor_kept_open()
    {
        using var site = new WatchedSite(LoneTown);
        site.Stand(2, town: 6);
        site.Acknowledge();
        site.Stand(12, town: 0.3);

        site.Stand(1, town: 5.9);

        Assert.Equal([Raised, Acknowledged, Escalated], site.Events);
    }

    [Fact]
    public void A_forecast_crossing_that_comes_true_is_told_once_in_public_and_does_not_ring()
    {
        using var site = new WatchedSite(Pair);
        site.Stand(2, town: 3, upper: 3);
        site.Stand(2, town: 3, upper: 4.2);

        site.Move(8, hours => Math.Min(4.2, 3 + (0.22 * hours)), upper: _ => 4.2);

        Assert.Equal([Raised, Crossed], site.Events);
        Notice crossed = site.Floods.Single(notice => notice.Event == Crossed);
        Assert.Equal(6.5, HoursOf(crossed), tolerance: 0.01);
        Assert.StartsWith("Crossed, WARNING town: Above 3.50 m.", site.TextOf(crossed));
        Assert.Equal(
            (true, "Observed", false),
            (CapMessages.IsPublic(crossed), CapCodes.Certainty(crossed), crossed.IsUrgent)
        );
    }

    [Fact]
    public void After_a_dry_month_a_spike_raises_nothing_and_a_flash_flood_raises_an_alert()
    {
        const double Month = 30 * 24;
        using var site = new WatchedSite(Pair);
        site.Skip(Month, hours => hours < 24 ? 0.1 + (0.004 * Math.Sin(hours)) : 0.1, "upper", "town");

        Message[] Exactly(double now, double upper) => [("upper", new(At(now), upper)), ("town", new(At(now), 0.1))];
        double[] story = [7, 0.1, 0.1, 0.1, 0.1, 0.1, 3, 6, 7, 7.1];
        site.Pass(1.5, now => Exactly(now, story[(int)((now - Month) * 4)]));
        Assert.Empty(site.Floods);

        site.Pass(1, now => Exactly(now, story[(int)((now - Month) * 4)]));
        Assert.Contains(Raised, site.Events);
    }

    [Fact]
    public void A_silence_is_told_with_who_began_it_and_why_and_so_is_its_early_end()
    {
        using var site = new WatchedSite(LoneTown);
        var silence = new Silence(7, "town", At(1), At(3), "Ann", "a new sensor");

        Notice started = SilenceNotices.Started(silence).Alert.Noticed(Silenced, At(1));
        Notice ended = SilenceNotices.Ended(silence, "Bo", "").Alert.Noticed(Unsilenced, At(2));

        Assert.StartsWith(
            "Silenced, town: Ann has silenced this gauge until Wed 03:00 UTC. Reason: a new sensor.",
            site.TextOf(started)
        );
        Assert.StartsWith("Silence ended, town: Bo has ended the silence of this gauge that Ann", site.TextOf(ended));
        Assert.Equal([$"{started.Alert.Id}.1", $"{started.Alert.Id}.2"], [started.Id, ended.Id]);
    }
}
