using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Engine;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Tests.Engine;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Tides;

/// <summary>A calibrated estuary with a large range, as the daemon runs it.</summary>
public class TidalGaugeTests
{
    private const double From = 60 * 24;
    private const double Lost = From + 100;
    private const double Until = From + 160;
    private const int Upper = 0;
    private const int Sea = 1;
    private const int Town = 2;

    private static readonly InventedEstuary Estuary = new(Semidiurnal: 3.5, Diurnal: 0.3) { TideAtUpper = 0.3 };
    private static readonly Reach Tidal = Estuary.Calibrate(days: From / 24, horizonHours: null);

    [Fact]
    public void The_horizon_takes_in_the_next_two_high_tides()
    {
        Assert.Equal(Duration.FromDays(1), Tidal.Horizon);
    }

    [Theory]
    [InlineData(Upper, "upper")]
    [InlineData(Sea, "sea")]
    [InlineData(Town, "town")]
    public void With_a_gauge_lost_the_tide_runs_on_and_the_forecast_says_so_with_a_wider_band(int gauge, string id)
    {
        Reading[][] record = Estuary.Record(From, Until);
        var whole = new EstuaryScores(AfterLoss(record), Estuary.Town, leadHours: 6);
        record[gauge] = record[gauge].Between(At(From), At(Lost));

        Forecast[] forecasts = AfterLoss(record);

        var blind = new EstuaryScores(forecasts, Estuary.Town, leadHours: 6);
        TestContext.Current.TestOutputHelper?.WriteLine($"whole: {whole}\nblind: {blind}");
        Assert.All(forecasts, one => Assert.StartsWith($"no reading from {id} for", Assert.Single(one.Reasons)));
        Assert.InRange(blind.Skill, 0.99, 1);
        Assert.InRange(blind.Coverage, 0.85, 1);
        Assert.InRange(blind.Width, 1.2 * whole.Width, 1.5);
    }

    [Fact]
    public void A_gauge_below_that_comes_back_after_days_upsets_nothing()
    {
        Reading[][] record = Estuary.Record(From, Until);
        record[Sea] = Array.FindAll(record[Sea], one => one.Time < At(From + 30) || one.Time >= At(Lost));

        Forecast[] forecasts = AfterLoss(record);

        Assert.Empty(forecasts.SelectMany(forecast => forecast.Reasons));
        Assert.InRange(new EstuaryScores(forecasts, Estuary.Town, leadHours: 6).Error, 0, 0.1);
    }

    [Fact]
    public void A_town_sensor_that_freezes_is_still_found()
    {
        Reading[][] record = Estuary.Record(From, Until);
        double frozen = record[Town].HeldAt(At(Lost));
        record[Town] = Array.ConvertAll(record[Town], one => one.Time > At(Lost) ? one with { Value = frozen } : one);

        Forecast[] forecasts = AfterLoss(record)[6..];

        Assert.All(forecasts, forecast => Assert.True(forecast.IsDegraded));
        Assert.InRange(new EstuaryScores(forecasts, Estuary.Town, leadHours: 6).Skill, 0.95, 1);
    }

    [Fact]
    public void A_flash_flood_at_two_gauges_is_believed_at_once_and_a_spike_at_one_is_not()
    {
        Forecast After(params int[] jumping)
        {
            Reading[][] record = Estuary.Record(From, Lost);
            foreach (int gauge in jumping)
            {
                double jump = 3 * Tidal.Gauges[gauge].LimitsIn(Tidal).Jump!.Value;
                record[gauge][^1] = record[gauge][^1] with { Value = record[gauge][^1].Value + (2 * jump) };
            }

            return Replays.Run(Tidal, record)[^1];
        }

        Assert.Empty(After(Upper, Town).Reasons);
        Assert.Contains("awaits the next reading", Assert.Single(After(Town).Reasons));
    }

    [Fact]
    public void A_restart_in_a_gap_changes_no_forecast()
    {
        Reading[][] record = Estuary.Record(From, Until);
        record[Sea] = Array.FindAll(record[Sea], one => one.Time < At(Lost - 5) || one.Time > At(Lost + 5));

        var state = ReachReplay.StateAt(Tidal, record, At(Lost), earlier: null);

        IEnumerable<Forecast> restarted = ReachReplay.Run(Tidal, record, IsAfterLoss, state: state);
        Assert.Equal(AfterLoss(record).Select(Replays.Text), restarted.Select(Replays.Text));
    }

    [Fact]
    public void A_step_that_issues_no_forecast_allocates_nothing()
    {
        var engine = new ReachEngine(Tidal with { ErrorModel = Replays.RiverWith("none").ErrorModel });
        ReadingQueue[] queues = Replays.Queues(Estuary.Record(From, From + 700));
        void TakeSteps(int count)
        {
            for (int i = 0; i < count; i++)
            {
                engine.Take(engine.NextStep(queues) ?? 0, queues, issue: false);
            }
        }

        TakeSteps(200);
        long before = GC.GetAllocatedBytesForCurrentThread();

        TakeSteps(400);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void A_run_of_spring_tides_is_one_alert_that_rings_once_and_clears_after_the_last()
    {
        const double Level = 10.1;
        int[] above = [.. Enumerable.Range((int)From, 20 * 24).Where(hours => Estuary.Town(hours) > Level)];

        Notice[] notices = Notices(new AlertPolicy { RemindAfter = Duration.Zero }, Level, days: 20);

        AlertEvent[] told = [.. notices.Select(notice => notice.Event).Where(one => one != AlertEvent.Updated)];
        Assert.InRange(above[^1] - above[0], 3 * 24, 7 * 24);
        Assert.Equal([AlertEvent.Raised, AlertEvent.Crossed, AlertEvent.Cleared], told);
        Assert.InRange(notices[0].Time, At(above[0] - 48), At(above[0] - 12));
        Assert.InRange(notices[^1].Time, At(above[^1]), At(above[^1] + 36));
    }

    [Fact]
    public void The_flood_tide_is_no_rapid_rise()
    {
        Assert.Empty(Notices(new AlertPolicy { RiseEachHour = 0.5 }, level: 20, days: 10));
    }

    [Fact]
    public void A_gauge_that_is_lost_on_an_ordinary_flood_tide_is_not_lost_in_high_water()
    {
        var water = new HighWater(TownWith(new AlertPolicy(), level: 11), [Tidal]);
        PresentStage StageAt(double hours, double extra = 0) =>
            new(At(hours), Estuary.Town(hours) + extra, Estuary.Town(hours) - Estuary.Town(hours - 1) + extra);
        int fastest = Enumerable.Range((int)From, 24).MaxBy(hours => StageAt(hours).RiseEachHour);

        Assert.InRange(StageAt(fastest).RiseEachHour!.Value, 1, 3);
        Assert.False(water.IsRising(StageAt(fastest)));
        Assert.False(water.IsHigh(StageAt(fastest)));
        Assert.True(water.IsRising(StageAt(fastest, extra: 0.6)));
        Assert.True(water.IsHigh(StageAt(fastest, extra: 0.6)));
    }

    [Fact]
    public void The_ebb_is_no_collapse_though_it_leaves_little_above_the_gauges_zero()
    {
        Reading[] readings = Estuary.Record(From, From + 360)[Town];
        var limits = new GaugeLimits();
        TidalStage? tide = TidalStage.Of(Tidal, "town");
        bool EverCollapses(Reading[] record, TidalStage? known) =>
            Enumerable
                .Range(4, record.Length - 4)
                .Any(end => Collapse.After(null, record[(end - 4)..end], limits, lowStage: 9, known) is not null);
        int high = Array.IndexOf(readings, readings.MaxBy(reading => reading.Value));
        Reading[] tornOut = [.. readings[..high], .. readings[high..].Select(one => one with { Value = 0.5 })];

        Assert.True(EverCollapses(readings, known: null));
        Assert.False(EverCollapses(readings, tide));
        Assert.True(EverCollapses(tornOut, tide));
    }

    private static bool IsAfterLoss(Instant time) => time > At(Lost + 3);

    private static Forecast[] AfterLoss(Reading[][] record) => [.. ReachReplay.Run(Tidal, record, IsAfterLoss)];

    private static Gauge TownWith(AlertPolicy policy, double level) =>
        Tidal.Downstream with
        {
            Alerts = policy,
            Levels = new(always: [new Level("flood", level)]),
        };

    private static Notice[] Notices(AlertPolicy policy, double level, double days)
    {
        Reach reach = Tidal with { Downstream = TownWith(policy, level) };
        Reading[][] record = Estuary.Record(From - 48, From + (24 * days));
        var network = new NetworkReplay(reach.Gauges.Select(gauge => gauge.Id).Zip(record).ToDictionary());
        var replay = new FloodAlertReplay(reach.Downstream, reach, reach.Downstream.LimitsIn(reach), network, At(From));
        foreach (Forecast forecast in network.Run(reach, time => time >= At(From)))
        {
            replay.Add(forecast);
        }

        replay.Finish();
        return [.. replay.Notices];
    }
}
