using System.Text.RegularExpressions;
using FloodForecast.Forecasting.Alerts;
using NodaTime.Text;
using static FloodForecast.Service.Tests.Intake.Polling.PolledSite;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Intake.Polling;

public class StationPollerTests
{
    private const double Foot = 0.3048;

    private const string Pair = $$"""
        gauges:
          upper: { source: 'usgs:{{UpperSite}}' }
          town: { source: 'usgs:{{TownSite}}', levels: { warning: 3.2 } }
        reaches:
          upper-town: { upstream: [upper], downstream: town, step: 15m, horizon: 6h, channel: {{Channel}} }
        """;

    [Fact]
    public async Task A_first_poll_warms_the_reach_and_an_unchanged_one_writes_nothing()
    {
        using var site = new PolledSite(At(48.5), Pair);
        Publish(site.Usgs.Add(UpperSite), Upper, 0, 48);
        Publish(site.Usgs.Add(TownSite), Town, 0, 48);

        await site.PollAtAsync(site.Now);
        (int arrivals, long forecasts) = (site.Arrivals, site.Rig.Count("forecasts"));
        await site.PassAsync(hours: 1);

        Assert.Equal(At(48), site.Rig.Latest?.Forecast.Issued);
        Assert.Empty(site.Rig.Latest!.Forecast.Reasons);
        Assert.Equal((arrivals, forecasts), (site.Arrivals, site.Rig.Count("forecasts")));

        // One request lists the series of both, and each of the five polls reads both.
        Assert.Equal(6, site.Usgs.Server.Requests.Length);
    }

    [Fact]
    public async Task A_revision_and_a_retraction_each_revise_the_forecast()
    {
        using var site = new PolledSite(At(12), Pair);
        UsgsStandIn.Series upper = site.Usgs.Add(UpperSite);
        Publish(upper, Upper, 0, 12);
        Publish(site.Usgs.Add(TownSite), Town, 0, 12);
        await site.PollAtAsync(site.Now);
        int revision = site.Rig.Latest!.Revision;

        upper.Set(At(11.5), 7.5);
        await site.PassAsync(0.25);
        Assert.Equal(7.5 * Foot, site.InUse("upper").Single(one => one.Time == At(11.5)).Value, 6);
        Assert.Equal(revision + 1, site.Rig.Latest.Revision);

        upper.Set(At(11.5), 7.5, "EQUIP");
        await site.PassAsync(0.5);
        Assert.DoesNotContain(site.InUse("upper"), one => one.Time == At(11.5));
        Assert.Equal(revision + 2, site.Rig.Latest.Revision);

        upper.Set(At(11.5), 7.5);
        await site.PassAsync(0.25);
        Assert.Contains(site.InUse("upper"), one => one.Time == At(11.5));
    }

    [Fact]
    public async Task A_revision_from_days_ago_is_found_within_six_hours()
    {
        using var site = new PolledSite(At(100), LoneTown);
        UsgsStandIn.Series town = site.Usgs.Add(TownSite);
        Publish(town, Town, 0, 100);
        await site.PollAtAsync(site.Now);

        town.Set(At(1), 10);
        await site.PollAtAsync(At(106));

        Assert.Equal(3.048, site.InUse("town").Single(one => one.Time == At(1)).Value);
    }

    [Fact]
    public async Task A_restart_fills_a_gap_longer_than_the_rewind_window_and_none_of_it_comes_too_late()
    {
        using var site = new PolledSite(At(2), Pair);
        UsgsStandIn.Series upper = site.Usgs.Add(UpperSite);
        UsgsStandIn.Series town = site.Usgs.Add(TownSite);
        Publish(upper, Upper, 0, 240);
        Publish(town, Town, 0, 240);
        await site.PollAtAsync(site.Now);

        site.Restart();
        await site.PollAtAsync(At(240));

        Assert.Equal(961, site.InUse("town").Length);
        Assert.Equal(0, site.Rig.Count("too_late"));
        Assert.Equal(At(240), site.Rig.Latest?.Forecast.Issued);
    }

    [Fact]
    public async Task A_gap_that_is_too_long_to_fill_is_said()
    {
        using var site = new PolledSite(At(1), LoneTown);
        UsgsStandIn.Series town = site.Usgs.Add(TownSite);
        Publish(town, Town, 0, 1);
        await site.PollAtAsync(site.Now);

        Publish(town, Town, 2399, 2400);
        site.Restart();
        await site.PollAtAsync(At(2400));

        Assert.Contains("gauge town keeps a gap from 2020-01-01T01:00:00Z to 2020-01-11T00:00:00Z", site.Log);
    }

    [Fact]
    public async Task A_station_that_fills_in_a_long_silence_loses_none_of_it()
    {
        using var site = new PolledSite(At(1), LoneTown);
        UsgsStandIn.Series town = site.Usgs.Add(TownSite);
        Publish(town, Town, 0, 1);
        await site.PollAtAsync(site.Now);
        await site.PollAtAsync(At(200));

        Publish(town, Town, 0, 201);
        await site.PollAtAsync(At(201));

        Assert.Equal(805, site.InUse("town").Length);
    }

    [Fact]
    public async Task Readings_that_come_late_and_in_uneven_batches_give_sound_forecasts_and_no_fault()
    {
        // It starts as the river rises to a flood, before any rhythm is known.
        using var site = new PolledSite(At(64.5), Pair);
        UsgsStandIn.Series upper = site.Usgs.Add(UpperSite);
        UsgsStandIn.Series town = site.Usgs.Add(TownSite);
        void PublishHourly()
        {
            double hours = (site.Now - Start).TotalHours;
            Publish(upper, Upper, 48, Math.Floor(hours - 0.5));
            Publish(town, Town, 48, Math.Floor(hours - 0.25) - 0.5);
            if (site.Rig.Latest?.Forecast is { } forecast)
            {
                Assert.Empty(forecast.Reasons);
                Assert.False(site.Rig.Settings.Reaches[0].IsStale(forecast, site.Now));
                Assert.Empty(site.Rig.Health.Problems);
            }
        }

        await site.PassAsync(hours: 26, PublishHourly);

        Assert.DoesNotContain(site.Notices, notice => notice.Alert.Fault is not null);
        Assert.Equal(AlertEvent.Raised, site.Notices[0].Event);
        Assert.True(Town((site.Notices[0].Time - Start).TotalHours) < 3.2, "The warning came after the crossing.");
        Assert.Equal(AlertEvent.Cleared, site.Notices[^1].Event);
    }

    [Fact]
    public async Task A_station_that_uploads_once_a_day_is_silent_only_when_it_misses_two()
    {
        using var site = new PolledSite(
            At(24),
            $"gauges: {{ town: {{ source: {{ station: 'usgs:{TownSite}', late_by: 24h }} }} }}"
        );
        Publish(site.Usgs.Add(TownSite), hours => 1 + (0.01 * Math.Sin(hours)), 0, 24);
        await site.PollAtAsync(site.Now);

        await site.PollAtAsync(At(71));
        await site.PassAsync(0.5);
        Assert.Empty(site.Notices);

        await site.PassAsync(1.5);
        Assert.StartsWith("No reading since 2020-01-02T00:00:00Z", Assert.Single(site.Notices).Alert.Fault);
    }

    [Fact]
    public async Task A_reach_whose_gauges_upload_at_different_hours_of_the_day_raises_no_fault()
    {
        string daily = Regex.Replace(Pair, "source: ('[^']+')", "source: { station: $1, late_by: 26h }");
        using var site = new PolledSite(At(24), daily.Replace("3.2", "9"));
        UsgsStandIn.Series upper = site.Usgs.Add(UpperSite);
        UsgsStandIn.Series town = site.Usgs.Add(TownSite);
        static double Calm(double hours) => 2 + (0.05 * Math.Sin(hours / 9));

        for (int hours = 24; hours <= 72; hours += 2)
        {
            Publish(upper, Calm, 12, hours / 24 * 24);
            Publish(town, one => Calm(one - 6), 12, ((hours - 18) / 24 * 24) + 18);
            await site.PollAtAsync(At(hours));
        }

        Assert.Empty(site.Notices);
        Assert.Equal(At(72), site.Rig.Latest?.Forecast.Issued);
        Assert.Equal(["no reading from town for 6h"], site.Rig.Latest!.Forecast.Reasons);
    }

    [Fact]
    public async Task A_source_that_stops_in_high_water_is_urgent_after_its_delay()
    {
        using var site = new PolledSite(At(76), Pair);
        Publish(site.Usgs.Add(UpperSite), Upper, 66, 80);
        Publish(site.Usgs.Add(TownSite), Town, 66, 76);
        await site.PollAtAsync(site.Now);

        await site.PassAsync(2);
        Assert.DoesNotContain(site.Notices, notice => notice.Alert.Fault is not null);

        await site.PassAsync(0.5);
        Assert.Contains(site.Notices, notice =>
            notice.Alert is { Gauge: "town", Fault: not null, IsInHighWater: true }
        );
    }

    [Fact]
    public async Task An_outage_is_one_fault_that_outlasts_a_restart_and_clears_and_a_hiccup_is_none()
    {
        using var site = new PolledSite(At(2), Pair);
        static double Calm(double hours) => 1 + (0.01 * Math.Sin(hours));
        Publish(site.Usgs.Add(UpperSite), Calm, 0, 24);
        Publish(site.Usgs.Add(TownSite), Calm, 0, 24);
        await site.PollAtAsync(site.Now);

        site.Usgs.Server.FailNext(StandInReply.Unavailable, StandInReply.Throttled(60));
        await site.PassAsync(1);
        Assert.Empty(site.Notices);

        site.Usgs.Server.Outage = StandInReply.Unavailable;
        await site.PassAsync(8);
        site.Restart();
        await site.PassAsync(1);
        Assert.Equal(
            "source usgs: no readings are coming for upper, town, since it answered HTTP 503.",
            Assert.Single(site.Notices).Alert.Fault
        );

        site.Usgs.Server.Outage = null;
        await site.PassAsync(0.5);
        Assert.Equal([AlertEvent.Raised, AlertEvent.Cleared], site.Notices.Select(notice => notice.Event));
        Assert.Equal(51, site.InUse("town").Length);
    }

    [Fact]
    public async Task An_unknown_an_empty_and_a_spoiling_station_are_each_told_and_hold_up_no_other()
    {
        using var site = new PolledSite(At(2), Many(5));
        Publish(site.Usgs.Add("01000000"), Town, 0, 4);
        site.Usgs.Add("01000002");
        Publish(site.Usgs.Add("01000003"), Town, 0, 4);
        Publish(site.Usgs.Add("01000004"), Town, 0, 4);
        Func<StandInRequest, StandInReply> usual = site.Usgs.Server.Answer;
        site.Usgs.Server.Answer = request =>
            request.Query.ContainsKey("time") && request.Query["monitoring_location_id"].Contains("01000003")
                ? new StandInReply("""{"description":"bad site"}""", 400)
                : usual(request);

        await site.PassAsync(0.5);

        string[] faults =
        [
            "source of g1: no readings are coming from usgs:01000001, "
                + "since usgs:01000001 is unknown, or has no stage, discharge or rain.",
            "source of g2: no readings are coming from usgs:01000002, since it has no recent readings.",
            "source of g3: no readings are coming from usgs:01000003, since it answered HTTP 400: 'bad site'.",
        ];
        Assert.Equal(faults, site.Notices.Select(notice => notice.Alert.Fault).Order());
        Assert.Equal(At(2.5), site.InUse("g0")[^1].Time);
        Assert.Equal(At(2.5), site.InUse("g4")[^1].Time);

        site.Usgs.Server.Answer = usual;
        Publish(site.Usgs.Add("01000001"), Town, 0, 4);
        await site.PassAsync(1.25);
        Assert.Equal(2, site.Notices.Count(notice => notice.Event == AlertEvent.Cleared));
    }

    [Fact]
    public async Task Two_hundred_gauges_take_two_requests_a_poll_and_a_reload_takes_none()
    {
        using var site = new PolledSite(At(1), Many(200));
        for (int i = 0; i < 200; i++)
        {
            Publish(site.Usgs.Add($"{1000000 + i:D8}"), Town, 1, 1.5);
        }

        await site.PollAtAsync(site.Now);
        site.Reload();
        await site.PollAtAsync(site.Now);
        Assert.Equal(4, site.Usgs.Server.Requests.Length);

        await site.PassAsync(0.5);
        Assert.Equal(8, site.Usgs.Server.Requests.Length);
        Assert.Equal(600, site.Rig.Count("readings"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Reloads_or_restarts_in_an_outage_do_not_break_the_rate_limit(bool isRestart)
    {
        using var site = new PolledSite(At(1), LoneTown);
        site.Usgs.Server.Outage = StandInReply.Unavailable;

        for (int reloads = 0; reloads < 55; reloads++)
        {
            Action again = isRestart ? site.Restart : () => site.Reload();
            again();
            await site.PollAtAsync(site.Now);
        }

        Assert.Equal(50, site.Usgs.Server.Requests.Length);
    }

    [Fact]
    public async Task A_wait_that_the_service_asked_for_outlasts_a_restart()
    {
        using var site = new PolledSite(At(1), LoneTown);
        Publish(site.Usgs.Add(TownSite), Town, 0, 2);
        site.Usgs.Server.FailNext(StandInReply.Throttled(1200));
        await site.PollAtAsync(site.Now);

        site.Restart();
        await site.PassAsync(0.25);
        Assert.Single(site.Usgs.Server.Requests);

        await site.PassAsync(0.25);
        Assert.Equal(At(1.5), site.InUse("town")[^1].Time);
    }

    [Theory]
    [InlineData(504)]
    [InlineData(400)]
    public async Task The_newest_readings_pass_a_catch_up_that_fails_and_its_gap_is_filled_later(int status)
    {
        using var site = new PolledSite(At(48), Pair);
        Publish(site.Usgs.Add(UpperSite), Upper, 40, 98);
        Publish(site.Usgs.Add(TownSite), Town, 40, 98);
        await site.PollAtAsync(site.Now);
        Func<StandInRequest, StandInReply> usual = site.Usgs.Server.Answer;
        bool IsLong(StandInRequest request) =>
            request.Query.TryGetValue("time", out string? span)
            && InstantPattern.General.Parse(span.Split('/')[0]).Value < At(85);
        site.Usgs.Server.Answer = request => IsLong(request) ? new StandInReply("{}", status) : usual(request);

        await site.PollAtAsync(At(97));
        Assert.Equal(At(97), site.Rig.Latest?.Forecast.Issued);
        await site.PassAsync(0.75);
        Assert.Equal(At(97.75), site.InUse("town")[^1].Time);
        Assert.Contains(site.Rig.Health.Problems, problem => problem.Subject == "older readings of town");
        Assert.Empty(site.Notices);

        site.Usgs.Server.Answer = usual;
        await site.PassAsync(0.25);
        Assert.Equal(233, site.InUse("town").Length);
        Assert.Empty(site.Rig.Health.Problems);
        Assert.Equal(AlertEvent.Missed, Assert.Single(site.Notices).Event);
    }

    [Fact]
    public async Task After_an_outage_the_newest_readings_are_asked_for_first_and_then_the_gap()
    {
        using var site = new PolledSite(At(2), LoneTown);
        Publish(site.Usgs.Add(TownSite), Town, 0, 30);
        await site.PollAtAsync(site.Now);
        site.Usgs.Server.Outage = StandInReply.Unavailable;
        await site.PassAsync(0.25);

        site.Usgs.Server.Outage = null;
        await site.PollAtAsync(At(30));

        Assert.StartsWith("2020-01-02T00:45:00Z/", site.Usgs.Server.Requests[^2].Query["time"]);
        Assert.Equal(121, site.InUse("town").Length);
    }

    [Fact]
    public async Task A_lost_gauge_is_waited_for_once_and_again_when_it_is_back()
    {
        using var site = new PolledSite(At(12), Pair);
        UsgsStandIn.Series town = site.Usgs.Add(TownSite);
        Publish(site.Usgs.Add(UpperSite), Upper, 0, 20);
        Publish(town, Town, 0, 12);
        await site.PollAtAsync(site.Now);

        await site.PassAsync(2.25);
        Assert.Equal(At(12), site.Rig.Latest?.Forecast.Issued);

        await site.PassAsync(0.75);
        Assert.Equal(At(15), site.Rig.Latest?.Forecast.Issued);
        Assert.Equal(["no reading from town for 3h"], site.Rig.Latest!.Forecast.Reasons);

        Publish(town, Town, 12, 15.25);
        await site.PassAsync(1);
        Assert.Equal(At(15.25), site.Rig.Latest.Forecast.Issued);
        Assert.Empty(site.Rig.Latest.Forecast.Reasons);
    }

    [Fact]
    public async Task A_renamed_gauge_keeps_its_record()
    {
        using var site = new PolledSite(At(1), LoneTown);
        Publish(site.Usgs.Add(TownSite), Town, 0, 1);
        await site.PollAtAsync(site.Now);

        site.Reload(LoneTown.Replace("town", "city"));

        Assert.Equal(5, site.InUse("city").Length);
    }

    [Fact]
    public async Task A_flood_that_was_over_before_the_first_poll_is_not_told_as_missed()
    {
        using var site = new PolledSite(At(96), Pair);
        Publish(site.Usgs.Add(UpperSite), Upper, 60, 96);
        Publish(site.Usgs.Add(TownSite), Town, 60, 96);

        await site.PassAsync(0.5);

        Assert.Contains(site.InUse("town"), reading => reading.Value > 3.2);
        Assert.Empty(site.Notices);
    }

    private static string Many(int count) =>
        "gauges:\n"
        + string.Concat(Enumerable.Range(0, count).Select(i => $"  g{i}:\n    source: usgs:{1000000 + i:D8}\n"));

    private static void Publish(UsgsStandIn.Series series, Func<double, double> metres, double from, double until)
    {
        for (double hours = from; hours <= until; hours += 0.25)
        {
            series.Set(At(hours), Math.Round(metres(hours) / Foot, 3));
        }
    }
}
