using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using static FloodForecast.Forecasting.Tests.Calibration.InventedCalibration;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Calibration;

public class CalibratorTests
{
    [Theory]
    [InlineData("adaptive")]
    [InlineData("autoregressive")]
    [InlineData("kalman")]
    [InlineData("none")]
    public void Each_error_model_forecasts_floods_that_came_after_the_record(string errorModel)
    {
        Reach reach = CalibratedReach with { ErrorModel = ErrorModelKind.All.Single(kind => kind.Name == errorModel) };

        Assert.InRange(LaterError(reach, Town), 0, 0.02);
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("autoregressive")]
    [InlineData("kalman")]
    public void Each_error_model_learns_to_allow_for_water_that_no_gauge_saw(string errorModel)
    {
        // Routing alone misses the sine, whose root mean square is 0.3 / √2 = 0.21 m.
        static double WithUnseenInflow(double hours) => Town(hours) + (0.3 * Math.Sin(hours / 9));
        ErrorModelKind kind = ErrorModelKind.All.Single(one => one.Name == errorModel);
        CalibrationRequest request = Request(town: Sampled(WithUnseenInflow, Hours));

        Reach reach = Calibrate(request with { ErrorModel = kind, Horizon = Delay });

        // Assuming that the last error persists for 3 h would leave 0.21 m × 2 sin(3 / 18) = 0.07 m.
        Assert.Equal(kind, reach.ErrorModel);
        Assert.InRange(LaterError(reach, WithUnseenInflow), 0, 0.05);
    }

    [Fact]
    public void Nothing_is_learnt_twice_from_the_calibration_period()
    {
        Reach reach = CalibratedReach;
        byte[] learnt = reach.Model!.Learnt[reach.ErrorModel.Name].ToBytes();

        Assert.Equal(learnt, ReachReplay.Learn(reach, Record(Hours)).SaveLearnt().ToBytes());
        Assert.NotEqual(learnt, ReachReplay.Learn(reach, Record(Hours + 24)).SaveLearnt().ToBytes());
    }

    [Fact]
    public void A_datum_written_down_afterwards_leaves_the_forecast_alone()
    {
        Reach reach = CalibratedReach;
        Reach surveyed = reach with { Upstream = [reach.Upstream[0] with { Datum = new(128) }] };

        Assert.Equal(LastForecast(reach, Record(40)).Stages, LastForecast(surveyed, Record(40)).Stages);
    }

    [Fact]
    public void Records_that_cannot_support_a_forecast_are_refused_in_plain_words()
    {
        Reading[] upper = Sampled(Upper, Hours);
        Reading[] town = Sampled(Town, Hours);

        Assert.Contains("too short", Refusal(Sampled(Upper, 30), Sampled(Town, 30)));
        Assert.Contains("too short", Refusal(upper[..900], town[1000..]));
        Assert.Contains("no flood", Refusal(upper, Sampled(_ => 2, Hours)));
        Assert.Contains("unrelated", Refusal(upper, RandomWalk()));
    }

    [Fact]
    public void Swapped_gauges_give_a_warning()
    {
        CalibrationRequest swapped = Request(upper: Sampled(Town, Hours), town: Sampled(Upper, Hours));

        CalibrationResult result = new Calibrator(swapped, _ => { }).Run();

        Assert.Contains(result.Warnings, warning => warning.Contains("look swapped"));
    }

    [Fact]
    public void Left_to_choose_it_takes_a_step_and_a_horizon_that_suit_the_river()
    {
        const double EveryMinute = 1 / 60.0;
        var noise = new Random(2);
        Reading[] upper = Sampled(Upper, Hours, EveryMinute);
        Reading[] town = Sampled(hours => Town(hours) + (0.01 * noise.NextDouble()), Hours, EveryMinute);

        Reach reach = Calibrate(Request(upper, town));

        Assert.Equal(Duration.FromMinutes(5), reach.Step);
        Assert.InRange(reach.Horizon.TotalHours, 6, 13);
    }

    [Fact]
    public void A_flood_above_the_calibrated_range_says_so()
    {
        Reading[] town = Sampled(_ => 2.9, 5);
        Reading[] steady = Sampled(_ => 3, 5);
        Reading[] risingToEightMetres = Sampled(hours => 3 + hours, 5);

        Assert.False(LastForecast(CalibratedReach, [steady, town]).IsAboveCalibratedRange);
        Assert.True(LastForecast(CalibratedReach, [risingToEightMetres, town]).IsAboveCalibratedRange);
    }

    [Fact]
    public void A_dams_square_wave_is_not_a_spike()
    {
        Reading[] releases = Sampled(hours => hours % 24 < 2 ? 2.5 : 0.2, Hours);

        Assert.Equal(releases, Spikes.Remove(releases));
    }

    private static Forecast LastForecast(Reach reach, Reading[][] record) =>
        ReachReplay.Run(reach, record, _ => true).Last();

    /// <summary>The root mean square error 3 h ahead, in the 100 h that follow the calibration period, m.</summary>
    private static double LaterError(Reach reach, Func<double, double> town)
    {
        const double LeadHours = 3;
        int leadIndex = reach.Grid.StepsIn(Duration.FromHours(LeadHours)) - 1;
        double ErrorOf(Forecast forecast) =>
            forecast.Stages[leadIndex] - town((forecast.Issued - Start).TotalHours + LeadHours);

        Reading[][] record = [Sampled(Upper, Hours + 100), Sampled(town, Hours + 100)];
        IEnumerable<Forecast> forecasts = ReachReplay.Run(reach, record, time => time > At(Hours));
        return Math.Sqrt(forecasts.Select(ErrorOf).Average(error => error * error));
    }

    private static string Refusal(Reading[] upstream, Reading[] downstream) =>
        Assert.Throws<InputException>(() => Calibrate(Request(upstream, downstream))).Message;

    private static Reading[] RandomWalk()
    {
        var noise = new Random(5);
        double stage = 3;
        double Next(double hours)
        {
            stage += 0.05 * (noise.NextDouble() - 0.5);
            return stage;
        }

        return Sampled(Next, Hours);
    }
}
