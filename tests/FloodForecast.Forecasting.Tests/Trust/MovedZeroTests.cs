using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.State;
using static FloodForecast.Forecasting.Tests.Trust.FloodWorld;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Trust;

/// <summary>An upstream gauge whose zero is moved long before the great flood, and nobody says so.</summary>
public class MovedZeroTests
{
    private const double Begin = 520;
    private const double Moved = 540;
    private const double Hourly = 1;
    private const double Quarterly = 0.25;

    [Theory]
    [InlineData(6, Hourly)]
    [InlineData(6, Quarterly)]
    [InlineData(-2.5, Hourly)]
    [InlineData(-2.5, Quarterly)]
    public void It_is_doubted_and_then_used_on_its_new_zero(double step, double everyHours)
    {
        Forecast[] forecasts = Replay(hours => TrueUpper(hours) + (hours < Moved ? 0 : step), TrueTown, everyHours);

        Assert.Contains(forecasts.Between(Moved, Moved + 30), IsUpperDoubted);
        AssertForetellsTheCrest(forecasts);
    }

    [Fact]
    public void A_step_up_that_is_seen_to_rest_before_it_is_confirmed_foretells_no_flood()
    {
        Forecast[] forecasts = Replay(hours => TrueUpper(hours) + (hours < Moved ? 0 : 6), TrueTown, Hourly);

        Assert.All(forecasts.Between(Moved, Eve), forecast => Assert.InRange(forecast.Stages.Max(), 1.9, 2.4));
        Assert.Equal(DoubtKind.Shifted, Assert.Single(forecasts.Between(Moved + 3, Moved + 3)[0].Doubts).Kind);
    }

    [Fact]
    public void A_step_up_in_a_river_that_is_moving_is_found_once_the_town_has_moved_without_it()
    {
        static double Upper(double hours) => TrueUpper(hours) + (0.3 * Math.Sin(hours / 8));
        static double Town(double hours) => 0.5 + (0.8 * Upper(hours - 6));

        Forecast[] forecasts = Replay(hours => Upper(hours) + (hours < Moved ? 0 : 6), Town, Quarterly);

        Assert.Contains(forecasts.Between(Moved, Moved + 30), IsUpperDoubted);
        Assert.All(forecasts.Between(Moved + 48, End), forecast => Assert.InRange(ErrorOf(forecast, Town), 0, 0.3));
    }

    [Fact]
    public void A_zero_that_is_put_back_is_followed_with_no_doubt()
    {
        const double PutBack = Crest - 10;
        static double Upper(double hours) => TrueUpper(hours) + (hours is >= Moved and < PutBack ? 6 : 0);

        AssertForetellsTheCrest(Replay(Upper, TrueTown, Quarterly));
    }

    [Theory]
    [InlineData(Hourly)]
    [InlineData(Quarterly)]
    public void The_wave_of_a_broken_dam_is_foretold_before_it_comes(double everyHours)
    {
        static double Upper(double hours) => 2 + (hours < Moved ? 0 : 6 * Math.Exp((Moved - hours) / 30));

        Forecast[] forecasts = Replay(Upper, hours => 0.5 + (0.8 * Upper(hours - 6)), everyHours);

        Assert.All(forecasts.Between(Moved + 2, Moved + 6), forecast => Assert.InRange(forecast.Stages.Max(), 4, 12));
        Assert.DoesNotContain(forecasts, IsUpperDoubted);
    }

    [Fact]
    public void A_steady_release_that_was_taken_for_a_moved_zero_is_believed_once_the_town_rises()
    {
        static double Upper(double hours) => (hours < Moved ? 2 : 7) + Ripple(hours);
        static double Town(double hours) => 0.5 + (0.8 * Upper(hours - 6));

        Forecast[] forecasts = Replay(Upper, Town, Hourly);

        Assert.DoesNotContain(forecasts.Between(Moved + 10, End), IsUpperDoubted);
        Assert.All(forecasts.Between(Moved + 30, End), forecast => Assert.InRange(ErrorOf(forecast, Town), 0, 0.3));
    }

    [Fact]
    public void A_gauge_that_dips_and_comes_back_has_kept_its_zero()
    {
        static double Dip(double hours) => hours is >= Moved and < Moved + 3 ? 0.9 * (hours - Moved + 1) : 0;
        static double Steady(double hours) => 4 - (0.01 * (hours - Begin));
        static double Town(double hours) => 0.5 + (0.8 * Steady(hours - 6));

        // Below a dam, calibration allows jumps that are larger than each hour of this fall.
        Reach reach = ReachThatIs(calibrated: true);
        Gauge belowDam = reach.Upstream[0] with
        {
            Limits = new GaugeLimits { Jump = 0.55, Rate = 7 },
        };
        Reading[][] record = RecordOf(hours => Steady(hours) - Dip(hours), Town, Hourly);

        Forecast[] forecasts = Engine.Replays.Run(reach with { Upstream = [belowDam] }, record);

        Assert.DoesNotContain(forecasts.Between(Moved, Moved + 48), IsUpperDoubted);
    }

    [Theory]
    [InlineData(Moved + 5)]
    [InlineData(Crest - 5)]
    public void A_restart_remembers_the_step_and_the_new_zero(double restart)
    {
        Reach reach = ReachThatIs(calibrated: true);
        Reading[][] record = RecordOf(hours => TrueUpper(hours) + (hours < Moved ? 0 : 6), TrueTown, Hourly);
        SavedState saved = ReachReplay.StateAt(reach, record, At(restart), earlier: null);

        Forecast resumed = ReachReplay.Run(reach, record, time => time == At(Crest), state: saved).Single();

        Assert.Equal(ReachReplay.Run(reach, record, time => time == At(Crest)).Single().Stages, resumed.Stages);
    }

    private static bool IsUpperDoubted(Forecast forecast) => forecast.Doubts.Any(doubt => doubt.Gauge == "upper");

    private static void AssertForetellsTheCrest(Forecast[] forecasts)
    {
        Forecast[] onTheHour = [.. forecasts.Between(Crest - 4, End).Where((_, index) => index % 4 == 0)];
        Assert.All(onTheHour, forecast => Assert.Empty(forecast.Doubts));
        Assert.All(onTheHour, forecast => Assert.InRange(ErrorOf(forecast, TrueTown), 0, 0.2));
    }

    /// <summary>Three hours ahead, m.</summary>
    private static double ErrorOf(Forecast forecast, Func<double, double> town) =>
        Math.Abs(forecast[11].Stage - town((forecast[11].Time - Start).TotalHours));

    private static Forecast[] Replay(Func<double, double> upper, Func<double, double> town, double everyHours) =>
        Engine.Replays.Run(ReachThatIs(calibrated: true), RecordOf(upper, town, everyHours));

    private static Reading[][] RecordOf(Func<double, double> upper, Func<double, double> town, double everyHours) =>
        [Sampled(upper, End, everyHours).Between(At(Begin), At(End)), Sampled(town, End).Between(At(Begin), At(End))];
}
