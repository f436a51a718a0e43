using FloodForecast.Forecasting.Tests.Simulation.Daemon;
using FloodForecast.Forecasting.Tests.Simulation.Promises;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;

namespace FloodForecast.Forecasting.Tests.Simulation;

/// <summary>Shrunken worlds in which a promise was once broken.</summary>
public sealed class FoundFaultTests
{
    [Fact]
    public void A_run_of_zeros_clears_nothing_when_the_sensor_reads_again() =>
        AssertKeeps(
            Promise.NoFalseClear,
            new World(
                Setup.SurveyedWithLateralInflow,
                [new(33.5, RiseHours: 9, Height: 4.2, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.Zeros, Site.Town, At: 42, Hours: 5.5)]
            )
        );

    [Fact]
    public void A_sensor_that_freezes_on_the_rise_clears_nothing_before_it_is_doubted() =>
        AssertKeeps(
            Promise.FloodIsWarnedOf,
            new World(
                Setup.SurveyedWithLateralInflow,
                [new(8.5, RiseHours: 5.5, Height: 3.1, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.Frozen, Site.Town, At: 13, Hours: 13)]
            )
        );

    [Fact]
    public void A_torn_out_sensor_clears_nothing_when_its_gauge_is_renamed() =>
        AssertNeverClearsFalsely(
            new World(
                Setup.Surveyed,
                [new(37, RiseHours: 7.5, Height: 2.9, Site.Upper)],
                Upper: Logger.Plain,
                Town: new(15, Habit.Twice),
                [new(Mishap.TornOut, Site.Town, At: 38.5, Hours: 72), new(Mishap.Rename, Site.Town, At: 45.5)]
            )
        );

    [Fact]
    public void Lateral_inflow_does_not_explain_away_a_sensor_on_the_bank() =>
        AssertKeeps(
            Promise.FloodIsWarnedOf,
            new World(
                Setup.SurveyedWithLateralInflow,
                [new(7, RiseHours: 7, Height: 4.4, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.TornOut, Site.Town, At: 4, Hours: 72)]
            )
        );

    [Fact]
    public void A_slipped_zero_that_was_accepted_does_not_hide_the_next_flood() =>
        AssertKeeps(
            Promise.FloodIsWarnedOf,
            new World(
                Setup.Surveyed,
                [new(6, RiseHours: 6.5, Height: 4.1, Site.Upper), new(20, RiseHours: 8, Height: 3.7, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.Shifted, Site.Town, At: 10.5, Hours: 72, Size: -1.9)]
            )
        );

    [Fact]
    public void A_sound_gauge_is_believed_as_a_great_local_flood_drains() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Adaptive,
                [new(12.5, RiseHours: 7.5, Height: 5, Site.Town)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                []
            )
        );

    [Fact]
    public void An_alert_ends_when_a_late_loggers_sensor_is_put_back_in_a_lower_river() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Surveyed,
                [new(13.5, RiseHours: 5, Height: 4.4, Site.Upper)],
                Upper: Logger.Plain,
                Town: new(30, Habit.Late),
                [new(Mishap.TornOut, Site.Town, At: 19, Hours: 7.5)]
            )
        );

    [Fact]
    public void A_late_upstream_gauge_bears_out_a_sensor_that_comes_free() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Surveyed,
                [new(6.5, RiseHours: 6, Height: 3.7, Site.Upper)],
                Upper: new(30, Habit.Late),
                Town: Logger.Plain,
                [new(Mishap.Frozen, Site.Town, At: 15, Hours: 13.5)]
            )
        );

    [Fact]
    public void A_doubt_from_a_local_flood_ends_once_the_gauge_rests_at_low_water() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Surveyed,
                [new(9, RiseHours: 8.5, Height: 3.5, Site.Upper), new(20.5, RiseHours: 3, Height: 4.8, Site.Town)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.Spike, Site.Town, At: 26, Hours: 0.5, Size: -2.6)]
            )
        );

    [Fact]
    public void A_sensor_that_is_torn_out_just_before_a_flood_is_doubted_before_the_crossing() =>
        AssertKeeps(
            Promise.FloodIsWarnedOf,
            new World(
                Setup.Surveyed,
                [new(33, RiseHours: 7, Height: 4, Site.Upper)],
                Upper: new(15, Habit.Prompt),
                Town: Logger.Plain,
                [new(Mishap.TornOut, Site.Town, At: 36, Hours: 72)]
            )
        );

    [Fact]
    public void An_alert_ends_when_a_sensor_is_put_back_in_a_river_that_has_fallen_far() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Surveyed,
                [new(24.5, RiseHours: 6, Height: 4.6, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.TornOut, Site.Town, At: 33, Hours: 6.5)]
            )
        );

    [Fact]
    public void A_slip_that_is_mended_unseen_is_forgotten_at_low_water() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Adaptive,
                [new(7, RiseHours: 8.5, Height: 4.8, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.Shifted, Site.Town, At: 10, Hours: 15, Size: -0.4)]
            )
        );

    [Fact]
    public void An_overdue_jump_is_not_added_to_a_flood_that_has_gone() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Surveyed,
                [new(22.5, RiseHours: 9, Height: 4.9, Site.Town)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.TornOut, Site.Upper, At: 27, Hours: 5)]
            )
        );

    [Fact]
    public void A_flash_flood_may_drain_as_fast_as_it_came() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Surveyed,
                [new(13.5, RiseHours: 3, Height: 4.5, Site.Town)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                []
            )
        );

    [Fact]
    public void The_tail_of_a_recession_is_no_collapse_against_a_stale_routing() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Adaptive,
                [new(27, RiseHours: 4.5, Height: 3.4, Site.Upper)],
                Upper: Logger.Plain,
                Town: new(60, Habit.Prompt),
                [new(Mishap.Silent, Site.Upper, At: 31.5, Hours: 72)]
            )
        );

    [Fact]
    public void A_filter_that_starts_in_a_local_flood_does_not_expect_it_back() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Kalman,
                [new(13.5, RiseHours: 7, Height: 3.9, Site.Town)],
                Upper: Logger.Plain,
                Town: new(60, Habit.Jumbled),
                [new(Mishap.Rename, Site.Town, At: 20)]
            )
        );

    [Fact]
    public void A_staff_reading_does_not_stand_against_a_sensor_that_has_come_free() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Surveyed,
                [new(10, RiseHours: 7, Height: 4.5, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.Pegged, Site.Town, At: 14, Hours: 14.5, Size: 3.1),
                    new(Mishap.StaffReading, Site.Town, At: 20.5),
                ]
            )
        );

    [Fact]
    public void A_sensor_that_was_dead_from_the_start_is_doubted_before_the_crossing() =>
        AssertKeeps(
            Promise.FloodIsWarnedOf,
            new World(
                Setup.Surveyed,
                [new(10.5, RiseHours: 8, Height: 2.2, Site.Upper), new(38, RiseHours: 9, Height: 4.1, Site.Upper)],
                Upper: new(15, Habit.Prompt),
                Town: Logger.Plain,
                [new(Mishap.Zeros, Site.Town, At: 12, Hours: 72), new(Mishap.Rename, Site.Town, At: 24.5)]
            )
        );

    [Fact]
    public void A_slip_just_before_a_silence_is_doubted_when_the_gauge_returns() =>
        AssertNeverClearsFalsely(
            new World(
                Setup.Adaptive,
                [new(6, RiseHours: 6.5, Height: 4.8, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.Shifted, Site.Town, At: 9, Hours: 72, Size: -1.9),
                    new(Mishap.Silent, Site.Town, At: 9.5, Hours: 5),
                ]
            )
        );

    [Fact]
    public void A_sensor_that_is_torn_out_as_its_gauge_is_renamed_clears_nothing() =>
        AssertNeverClearsFalsely(
            new World(
                Setup.Surveyed,
                [new(14, RiseHours: 6, Height: 4, Site.Upper), new(21.5, RiseHours: 9, Height: 3.6, Site.Upper)],
                Upper: new(15, Habit.Prompt),
                Town: new(60, Habit.Prompt),
                [new(Mishap.Rename, Site.Town, At: 21.5), new(Mishap.TornOut, Site.Town, At: 22, Hours: 72)]
            )
        );

    [Fact]
    public void A_run_of_zeros_clears_nothing_under_a_new_id() =>
        AssertNeverClearsFalsely(
            new World(
                Setup.Surveyed,
                [new(6.5, RiseHours: 8.5, Height: 5, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.Pegged, Site.Upper, At: 7, Hours: 23.5, Size: 4.2),
                    new(Mishap.Zeros, Site.Town, At: 16, Hours: 7.5),
                    new(Mishap.Rename, Site.Town, At: 16.5),
                ]
            )
        );

    [Fact]
    public void Rare_staff_readings_do_not_hide_that_the_sensor_is_silent() =>
        AssertKeeps(
            Promise.DoubtIsSaid,
            new World(
                Setup.Surveyed,
                [],
                Upper: Logger.Plain,
                Town: new(60, Habit.Prompt),
                [
                    new(Mishap.Silent, Site.Town, At: 2, Hours: 72),
                    new(Mishap.StaffReading, Site.Town, At: 19.5),
                    new(Mishap.StaffReading, Site.Town, At: 33.5),
                ]
            )
        );

    [Fact]
    public void A_clock_that_is_set_back_does_not_hide_the_loss_of_a_gauge() =>
        AssertKeeps(
            Promise.WorseNewsRings,
            new World(
                Setup.Surveyed,
                [new(41.5, RiseHours: 7.5, Height: 4.6, Site.Town)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.Acknowledge, Site.Town, At: 41.5),
                    new(Mishap.TornOut, Site.Town, At: 52.5, Hours: 72),
                    new(Mishap.DaemonClock, Site.Upper, At: 52.5, Hours: 9.5, Size: -5),
                ]
            )
        );

    [Fact]
    public void A_sensor_that_returns_dry_in_low_water_clears_nothing() =>
        AssertNeverClearsFalsely(
            new World(
                Setup.Surveyed,
                [new(6.5, RiseHours: 7, Height: 2.9, Site.Town), new(36.5, RiseHours: 4, Height: 3.2, Site.Town)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.Zeros, Site.Town, At: 16, Hours: 72), new(Mishap.TornOut, Site.Town, At: 39.5, Hours: 8)]
            )
        );

    [Fact]
    public void A_nudge_does_not_put_a_sensor_back_in_a_flood() =>
        AssertKeeps(
            Promise.FloodIsWarnedOf,
            new World(
                Setup.Surveyed,
                [new(12, RiseHours: 8.5, Height: 3.5, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.TornOut, Site.Town, At: 14, Hours: 72),
                    new(Mishap.Shifted, Site.Town, At: 19, Hours: 7.5, Size: 0.6),
                ]
            )
        );

    [Fact]
    public void A_jump_upstream_is_forgotten_when_its_sensor_goes_on_moving() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Surveyed,
                [],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.TornOut, Site.Upper, At: 34, Hours: 18),
                    new(Mishap.Shifted, Site.Upper, At: 42.5, Hours: 4, Size: -1.5),
                ]
            )
        );

    [Fact]
    public void A_slipped_zero_is_still_doubted_under_a_new_id() =>
        AssertKeeps(
            Promise.FloodIsWarnedOf,
            new World(
                Setup.Surveyed,
                [new(10, RiseHours: 7.5, Height: 4.6, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [new(Mishap.Shifted, Site.Town, At: 11, Hours: 72, Size: -1.7), new(Mishap.Rename, Site.Town, At: 12.5)]
            )
        );

    [Fact]
    public void An_alert_is_not_lowered_while_its_wave_is_passing() =>
        AssertNeverClearsFalsely(
            new World(
                Setup.Surveyed,
                [new(12, RiseHours: 3, Height: 5, Site.Upper)],
                Upper: new(15, Habit.Prompt),
                Town: new(30, Habit.Batches),
                [
                    new(Mishap.StaffReading, Site.Town, At: 16.5),
                    new(Mishap.Pegged, Site.Town, At: 17.5, Hours: 72, Size: 3.9),
                ]
            )
        );

    [Fact]
    public void No_neighbour_bears_out_a_sensor_that_reads_dry() =>
        AssertNeverClearsFalsely(
            new World(
                Setup.Adaptive,
                [new(11.5, RiseHours: 6, Height: 2.7, Site.Upper), new(37, RiseHours: 4, Height: 4.5, Site.Town)],
                Upper: Logger.Plain,
                Town: new(15, Habit.Prompt),
                [new(Mishap.TornOut, Site.Town, At: 21, Hours: 72), new(Mishap.Frozen, Site.Town, At: 36, Hours: 1.5)]
            )
        );

    [Fact]
    public void A_still_sensor_clears_nothing_under_a_broad_crest() =>
        AssertNeverClearsFalsely(
            new World(
                Setup.Surveyed,
                [new(6, RiseHours: 6.5, Height: 4, Site.Town), new(24, RiseHours: 9, Height: 2.7, Site.Upper)],
                Upper: new(15, Habit.Prompt),
                Town: Logger.Plain,
                [
                    new(Mishap.TornOut, Site.Town, At: 13.5, Hours: 72),
                    new(Mishap.Shifted, Site.Town, At: 25.5, Hours: 72, Size: 2),
                ]
            )
        );

    [Fact]
    public void A_pegged_sensor_is_urgent_with_no_alert_open() =>
        AssertKeeps(
            Promise.FloodIsWarnedOf,
            new World(
                Setup.SurveyedWithLateralInflow,
                [new(11.5, RiseHours: 4, Height: 4.9, Site.Upper)],
                Upper: new(30, Habit.Late),
                Town: Logger.Plain,
                [
                    new(Mishap.Restart, Site.Town, At: 14.5, Hours: 5.5),
                    new(Mishap.Pegged, Site.Town, At: 16.5, Hours: 12, Size: 3.1),
                ]
            )
        );

    [Fact]
    public void Readings_that_waited_for_a_restart_do_not_put_off_a_loss() =>
        AssertKeeps(
            Promise.WorseNewsRings,
            new World(
                Setup.Surveyed,
                [new(33.5, RiseHours: 5, Height: 4.2, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.Acknowledge, Site.Town, At: 33),
                    new(Mishap.Restart, Site.Town, At: 41.5, Hours: 3.5),
                    new(Mishap.Outage, Site.Town, At: 43, Hours: 3),
                ]
            )
        );

    [Fact]
    public void A_clock_that_is_set_back_does_not_put_off_a_loss() =>
        AssertKeeps(
            Promise.WorseNewsRings,
            new World(
                Setup.Surveyed,
                [new(10.5, RiseHours: 7, Height: 3.9, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.Acknowledge, Site.Town, At: 14),
                    new(Mishap.Outage, Site.Town, At: 20.5, Hours: 4.5),
                    new(Mishap.DaemonClock, Site.Town, At: 21, Hours: 10.5, Size: -2.5),
                ]
            )
        );

    [Fact]
    public void A_staff_reading_does_not_put_off_a_loss() =>
        AssertKeeps(
            Promise.WorseNewsRings,
            new World(
                Setup.Surveyed,
                [new(10.5, RiseHours: 9, Height: 3.3, Site.Upper)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                [
                    new(Mishap.Silence, Site.Town, At: 11.5, Hours: 10.5),
                    new(Mishap.Silent, Site.Town, At: 22, Hours: 3.5),
                    new(Mishap.StaffReading, Site.Town, At: 22.5),
                ]
            )
        );

    [Fact]
    public void A_staff_reading_does_not_hide_that_a_late_logger_is_working() =>
        AssertKeeps(
            Promise.CalmIsQuiet,
            new World(
                Setup.Surveyed,
                [new(6.5, RiseHours: 5.5, Height: 1, Site.Upper)],
                Upper: Logger.Plain,
                Town: new(30, Habit.Late),
                [new(Mishap.StaffReading, Site.Town, At: 13.5)]
            )
        );

    [Fact]
    public void A_rain_gauge_that_is_always_late_does_not_keep_an_alert_open() =>
        AssertKeeps(
            Promise.AlertEnds,
            new World(
                Setup.Headwater,
                [new(12, RiseHours: 8.5, Height: 4, Site.Town)],
                Upper: Logger.Plain,
                Town: Logger.Plain,
                []
            )
            {
                Weather = new(new(30, Habit.Late), ForecastShare: null),
            }
        );

    /// <summary>An alert that rightly stays open gives that promise no occasion, so it need only be raised.</summary>
    private static void AssertNeverClearsFalsely(World world)
    {
        AssertNeverClearsFalsely(new Trial(world));
        if (world.Incidents.Any(incident => incident.Kind == Mishap.Rename))
        {
            // A new id that already has readings of its own is not given the old one's.
            AssertNeverClearsFalsely(new Trial(world, new Sabotage { CarriesRenamedRecord = false }));
        }
    }

    private static void AssertNeverClearsFalsely(Trial trial)
    {
        Assert.False(trial.Breaks(Promise.NoFalseClear), $"{trial[Promise.NoFalseClear].Breach}\n{trial.Story()}");
        Assert.NotEqual(0, trial[Promise.AlertKeepsItsId].Checked);
    }

    private static void AssertKeeps(Promise promise, World world)
    {
        var trial = new Trial(world);

        Assert.False(trial.Breaks(promise), $"{trial[promise].Breach}\n{trial.Story()}");
        Assert.NotEqual(0, trial[promise].Checked);
    }
}
