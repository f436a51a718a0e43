using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Tests.Web.Dashboard;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Pipeline;

public class RainGaugeTests
{
    /// <summary>The rain of each hour from 0, mm.</summary>
    private static readonly double[] Storm = [0, 0, 0, 0, 1, 4, 9, 6, 2, 0, 0, 3, 5, 1, 0, 0, 2, 7];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Totals_in_any_order_with_repeats_and_restarts_give_the_replay_of_their_amounts(int seed)
    {
        using var site = new Headwater(Rig.YearsLater);
        var random = new Random(seed);
        (string Gauge, int Hour)[] once = [.. Storm.SelectMany((_, hour) => new[] { ("hill", hour), ("brook", hour) })];
        (string Gauge, int Hour)[] messages = [.. once, .. random.GetItems(once, 8)];
        random.Shuffle(messages);

        foreach ((string gauge, int hour) in messages)
        {
            site.Publish(gauge, hour, gauge == "hill" ? TotalResetAtTen(hour) : Brook(hour));
            site.Rig.Send();
            if (random.Next(8) == 0)
            {
                site.Rig.Restart();
            }
        }

        Reading[] stages = [.. Storm.Select((_, hour) => Reading.Rounded(At(hour), Brook(hour)))];
        Reading[] amounts = [.. Storm.Select((millimetres, hour) => new Reading(At(hour), millimetres))];
        Forecast replayed = ReachReplay
            .Run(site.Rig.Settings.Reaches[0], [stages, amounts], time => time == At(17))
            .Single();
        Assert.Equal(replayed.Points, site.Latest.Points);
        Assert.Empty(site.Latest.Reasons);
    }

    [Fact]
    public void A_step_waits_its_grace_for_the_rain_and_is_issued_again_when_that_comes()
    {
        using var site = new Headwater(At(0));
        site.Report(0, 4, _ => 0.5, _ => 100);

        site.Rig.WaitUntil(At(5));
        site.Publish("brook", 5, 0.5);
        site.Rig.WaitUntil(At(5) + Duration.FromMinutes(4));
        Assert.Equal(At(4), site.Latest.Issued);

        site.Rig.WaitUntil(At(5) + Duration.FromMinutes(6));
        Forecast without = site.Latest;
        Assert.Equal(At(5), without.Issued);
        Assert.Equal(["no reading from hill for 1h, so the rain is not known"], without.Reasons);

        site.Publish("hill", 5, 130);
        site.Rig.Send();
        Assert.Empty(site.Latest.Reasons);
        Assert.True(site.Latest.Stages[3] > without.Stages[3] + 0.5);
    }

    [Fact]
    public void A_drought_is_no_fault_and_a_silence_is_one_that_widens_the_band()
    {
        using var dry = new Headwater(At(0));
        using var silent = new Headwater(At(0));

        dry.Report(0, 80, _ => 0.5, _ => 0);
        silent.Report(70, 80, _ => 0.5, hour => hour <= 72 ? 0 : null);

        Assert.Empty(dry.Notices);
        Assert.False(dry.Latest.IsDegraded);
        Assert.Contains("rain there could go unseen", Assert.Single(silent.Rig.Health.Problems).Text);
        Assert.Equal("hill", Assert.Single(silent.Notices).Alert.Gauge);
        Assert.True(silent.Latest[5].High - silent.Latest[5].Stage >= 0.24);
        Assert.True(silent.Latest[5].High > dry.Latest[5].High);
    }

    [Fact]
    public void A_gauge_that_stays_dry_beside_a_wet_one_is_told_as_blocked_until_it_catches_rain()
    {
        using var site = new Headwater(At(0), hasRidge: true);

        site.Report(0, 9, _ => 0.5, _ => 100, hour => 4 + (hour % 3));

        Assert.Equal(["hill seems blocked, so the other rain gauges stand in"], site.Latest.Reasons);
        Assert.Contains(site.Notices, notice => notice.Alert is { Gauge: "hill", Fault: not null });
        Assert.Contains("Rain not known", site.Rig.PageOf("hill"));

        site.Report(10, 10, _ => 0.5, _ => 103, _ => 3);
        Assert.Empty(site.Latest.Doubts);
    }

    [Fact]
    public void A_lone_gauge_is_doubted_while_the_river_floods_after_days_without_rain()
    {
        using var site = new Headwater(At(0));

        site.Report(0, 58, hour => 0.5 + (0.1 * Math.Max(0, hour - 50)), _ => 100);

        Assert.Equal(["hill seems blocked, so the rain is not known"], site.Latest.Reasons);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(10, false)]
    public void A_lone_gauge_that_stops_in_mid_storm_is_doubted_while_the_river_rises_on(double later, bool isDoubted)
    {
        using var site = new Headwater(At(0));
        double Brook(int hour) => 0.5 + (0.25 * Math.Max(0, hour - 10));
        double? Hill(int hour) => hour < 10 ? 100 : 103 + (later * (hour - 10));

        site.Report(0, 16, Brook, Hill);

        Assert.Equal(isDoubted, site.Latest.Reasons.Contains("hill seems blocked, so the rain is not known"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_alert_outlasts_a_rain_gauge_that_is_lost_but_not_for_ever(bool isLost)
    {
        using var site = new Headwater(At(0));
        double Falling(int hour) => Math.Max(0.6, 2.2 - (0.25 * Math.Max(0, hour - 3)));
        double? Hill(int hour) => isLost && hour > 3 ? null : 100;
        bool HasCleared() => site.Notices.Any(notice => notice is { Event: AlertEvent.Cleared, Alert.Fault: null });

        site.Report(0, 8, Falling, Hill);
        Assert.Equal(!isLost, HasCleared());

        site.Report(9, 12, Falling, Hill);
        Assert.True(HasCleared());
    }

    [Theory]
    [InlineData(40, true)]
    [InlineData(0, false)]
    public void A_crest_of_one_reading_is_warned_of_and_kept_only_if_rain_explains_it(double rain, bool isFlood)
    {
        using var site = new Headwater(At(0));
        double Brook(int hour) => hour == 6 ? 2.6 : 0.6;
        double? Hill(int hour) => hour < 6 ? 100 : 100 + rain;

        site.Report(0, 6, Brook, Hill);
        Assert.Equal(isFlood, site.Notices.Any(notice => notice.Alert.ExpectedFlood?.IsReached == true));
        Assert.Equal(!isFlood, site.Rig.Overview().Contains("an unconfirmed jump", StringComparison.Ordinal));

        site.Rig.Restart();
        site.Report(7, 9, Brook, Hill);
        GaugeLimits limits = site.Rig.Settings.LimitsOf(site.Rig.Settings.GaugeNamed("brook"));
        FlaggedReading crest = site.Rig.Store.Read(database => database.Readings("brook", limits, At(6), At(6), 1))[0];
        Assert.Equal(isFlood ? ReadingFlag.Ok : ReadingFlag.Spike, crest.Flag);
    }

    [Fact]
    public void Imported_amounts_lead_into_live_totals_and_the_pages_show_both()
    {
        using var site = new Headwater(At(4));
        Reading[] amounts =
        [
            .. Enumerable.Range(0, 4).Select(hour => new Reading(At(hour), hour) { Form = RainForm.Amount }),
        ];
        site.Rig.Store.Write(database =>
            StoredHistory.Import(database, site.Rig.Settings, site.Rig.Settings.GaugeNamed("hill"), amounts, At(4))
        );

        site.Report(4, 6, _ => 0.5, hour => 500 + (1.5 * hour));

        List<RainRow> rows = site.Rig.Store.Read(database => database.RainRows("hill", At(0), At(6)));
        Assert.Equal([null, 1, 2, 3, null, 1.5, 1.5], rows.Select(row => row.Millimetres));
        Assert.Contains("<strong>1.5 mm over 1 h</strong>", site.Rig.Overview());
        Assert.Contains("9.0 mm over 24 hours, of which some were not measured.", site.Rig.PageOf("hill"));
        Assert.DoesNotContain("Enter a staff reading", site.Rig.PageOf("hill"));
        Assert.Contains("<path class=\"rain\"", site.Rig.PageOf("brook"));
    }

    [Fact]
    public void A_journal_from_before_there_were_rain_gauges_is_read_without_being_changed()
    {
        using var rig = new Rig(Rig.YearsLater);
        rig.Record(new Message("town", new Reading(At(0), 2)));
        rig.Execute("DROP INDEX readings_by_time");
        rig.Execute("ALTER TABLE readings DROP COLUMN form");

        Reading[] read = StoredHistory
            .Read(Path.Combine(Path.GetDirectoryName(rig.Settings.DataFolder)!, Store.FileName))
            .Series[0]
            .Values;

        Assert.Equal([new Reading(At(0), 2)], read);
    }

    private static double Brook(int hour) => 0.5 + (0.02 * Storm[..Math.Max(0, hour - 1)].Sum());

    private static double TotalResetAtTen(int hour) =>
        hour < 10 ? 250 + Storm[..(hour + 1)].Sum() : Storm[10..(hour + 1)].Sum();
}
