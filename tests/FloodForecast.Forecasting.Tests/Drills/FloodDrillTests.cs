using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Drills;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Tests.Engine;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Drills;

public class FloodDrillTests
{
    private const double Hours = 200;

    /// <summary>
    /// It rises from 1 m to 5 m in 4 h and falls as fast. A chosen level is 4 m, from hour 3 to hour 5.
    /// </summary>
    private static readonly GaugeRise Triangle = new(
        Sampled(hours => 5 - Math.Abs(hours - 4), 8, everyHours: 1),
        Median: 1
    );

    [Theory]
    [InlineData(false, new[] { 5.0, 7, 0, 0 })]
    [InlineData(true, new[] { 5.0, 7, 7, 7 })]
    public void A_blocked_rain_gauge_goes_on_reporting_and_catches_nothing(bool sendsTotals, double[] expected)
    {
        RainForm form = sendsTotals ? RainForm.Total : RainForm.Amount;
        double[] values = [5, 7, 9, 12];
        Reading[] record =
        [
            .. values.Select((value, hour) => new Reading(InventedRiver.At(hour), value) { Form = form }),
        ];

        Reading[] blocked = new Breakage(Gauge.OfRain("hill"), Failure.Blocked, InventedRiver.At(2)).ApplyToRain(
            record
        );

        Assert.Equal(expected, blocked.Select(reading => reading.Value));
    }

    [Theory]
    [InlineData(Failure.Silent, new[] { 1.0, 2 })]
    [InlineData(Failure.TornOut, new[] { 1.0, 2, 1, 1, 1, 1, 1, 1, 1 })]
    [InlineData(Failure.Pegged, new[] { 1.0, 2, 3, 3, 3, 3, 3, 2, 1 })]
    [InlineData(Failure.Frozen, new[] { 1.0, 2, 3, 3, 3, 3, 3, 3, 3 })]
    [InlineData(Failure.Shifted, new[] { 1, 2, 1.7, 2.7, 3.7, 2.7, 1.7, 0.7, -0.3 })]
    internal void A_gauge_breaks_half_way_up_its_rise(Failure failure, double[] expected)
    {
        Instant onset = DrillFlood.Of(Replays.River, Triangle).OnsetAt(Triangle);

        Reading[] broken = new Breakage(new Gauge("town"), failure, onset).ApplyTo(Triangle.Readings, Triangle);

        Assert.Equal(expected, broken.Select(reading => Math.Round(reading.Value, 1)));
    }

    [Theory]
    [InlineData(2, 4.5, 4.5)]
    [InlineData(2, 6, 2)]
    [InlineData(0.5, 6, 4)]
    public void The_level_is_the_highest_that_the_flood_rises_through_or_else_is_chosen(
        double low,
        double high,
        double expected
    )
    {
        Level[] levels = [new("low", low), new("high", high)];
        var town = new Gauge("town") { Levels = new Dated<IReadOnlyList<Level>>(always: levels) };

        var flood = DrillFlood.Of(Replays.River with { Downstream = town }, Triangle);

        Assert.Equal(expected, flood.Level.Stage);
    }

    [Theory]
    [InlineData(1, 7, 2.0, false)]
    [InlineData(4.5, 7, -1.5, false)]
    [InlineData(1, 4, 2.0, true)]
    [InlineData(1, 2, null, false)]
    [InlineData(6, 7, null, false)]
    public void A_warning_is_judged_by_the_true_river(double raised, double cleared, double? lead, bool isFalselyEnded)
    {
        var flood = DrillFlood.Of(Replays.River, Triangle);
        var alert = new Alert("id", "town", flood.Level.Name, At(raised));

        var warning = WarningResult.Of(
            flood,
            [new(AlertEvent.Raised, At(raised), alert), new(AlertEvent.Cleared, At(cleared), alert)]
        );

        Assert.Equal(lead, warning.Lead?.TotalHours);
        Assert.Equal(isFalselyEnded, warning.FalselyEnded is not null);
    }

    [Fact]
    public void A_lost_rain_gauge_is_charged_with_the_errors_before_the_town_is_high()
    {
        var warning = new WarningResult(Duration.FromHours(1), null);
        var unbroken = new TrialResult(null, warning, ToldAfter: null, Errors: null)
        {
            ErrorInFlood = 0.5,
            ErrorInStorm = 0.25,
        };
        var breakage = new Breakage(new Gauge("rain") { Measures = Measure.Rain }, Failure.Silent, At(0));
        TrialResult broken = unbroken with { Breakage = breakage, ErrorInStorm = 1 };

        List<GaugeRisk> risks = GaugeRisk.Rank([new(DrillFlood.Of(Replays.River, Triangle), unbroken, [broken])]);

        Assert.Equal(0.75, Assert.Single(risks).ErrorAdded);
    }

    [Fact]
    public void Errors_are_those_of_the_points_that_the_record_can_check()
    {
        ForecastPoint[] points =
        [
            new(At(1), 2.25, 1.5, 2.5, null),
            new(At(4), 4, 3.5, 4.5, null),
            new(At(9), 0, 0, 0, null),
        ];

        Assert.Equal(
            new LeadErrors(2, Mean: 0.625, Worst: -1, Coverage: 0.5, Width: 1),
            LeadErrors.Of(points, Triangle.Readings, DisplayUnits.Metric)
        );
    }

    [Fact]
    public void A_gauge_that_fails_a_warning_ranks_above_one_that_delays_it_and_that_above_a_larger_error()
    {
        static TrialResult Trial(string? gauge, double leadHours, double error)
        {
            Breakage? breakage = gauge is null ? null : new Breakage(new Gauge(gauge), Failure.Silent, At(2));
            var warning = new WarningResult(Duration.FromHours(leadHours), gauge == "fails" ? At(4) : null);
            return new TrialResult(breakage, warning, ToldAfter: null, Errors: null) { ErrorInFlood = error };
        }

        TrialResult[] broken = [Trial("errs", 3, 2.25), Trial("delays", 0.5, 0.5), Trial("fails", 2, 0.25)];

        List<GaugeRisk> risks = GaugeRisk.Rank([
            new(DrillFlood.Of(Replays.River, Triangle), Trial(null, 2, 0.25), broken),
        ]);

        Assert.Equal(
            [("fails", 1, 0, 0), ("delays", 0, 1.5, 0.25), ("errs", 0, 0, 2)],
            risks.Select(risk => (risk.Gauge.Id, risk.Failures, risk.LeadLost.TotalHours, risk.ErrorAdded))
        );
    }

    [Fact]
    public void A_trial_of_a_chain_gives_the_forecasts_of_a_replay_from_the_start()
    {
        Reach above = Replays.River with
        {
            Id = "source-upper",
            Upstream = [new Gauge("source")],
            Downstream = new Gauge("upper"),
        };
        Reach reach = Replays.RiverWith("adaptive") with
        {
            Feeders = new Dictionary<string, Reach> { ["upper"] = above },
        };
        FloodDrill drill = DrillOf(reach);
        List<Forecast> forecasts = [];

        drill.Run(breakage: null, forecasts.Add);

        IEnumerable<Forecast> replayed = Network().Run(reach, time => time > drill.Start && time <= drill.Flood.End);
        Assert.Equal(["source", "upper", "town"], drill.Gauges.Select(gauge => gauge.Id));
        Assert.NotEmpty(forecasts);
        Assert.Equal(replayed.Select(Replays.Text), forecasts.Select(Replays.Text));
    }

    [Fact]
    public void With_backups_no_fault_of_either_gauge_fails_the_warning_or_spoils_the_forecast()
    {
        Gauge upper = new("upper") { Backup = new Gauge("upper-spare") };
        Gauge town = new("town") { Backup = new Gauge("town-spare") };
        FloodDrill drill = DrillOf(Replays.River with { Upstream = [upper], Downstream = town });
        double unbrokenError = drill.Run(breakage: null).Errors!.Mean;

        TrialResult[] trials = [.. drill.Breakages.Where(one => !one.IsWithoutBackup).Select(one => drill.Run(one))];

        Assert.Equal(10, trials.Length);
        Assert.All(trials, trial => Assert.True(trial.Warning.HasHeld));
        Assert.All(trials, trial => Assert.InRange(trial.Errors!.Mean, 0, unbrokenError + 0.05));
    }

    private static NetworkReplay Network() =>
        new(
            new Dictionary<string, Reading[]>
            {
                ["source"] = Sampled(Source, Hours),
                ["upper"] = Sampled(Upper, Hours),
                ["upper-spare"] = Sampled(Upper, Hours),
                ["town"] = Sampled(Town, Hours),
                ["town-spare"] = Sampled(Town, Hours),
            }
        );

    private static FloodDrill DrillOf(Reach reach)
    {
        NetworkReplay network = Network();
        DrillFlood largest = DrillFlood.FindIn(network, reach, Instant.MinValue).First();
        return new FloodDrill(largest, network, new FaultRule(new AlertPolicy(), Duration.FromMinutes(2)));
    }
}
