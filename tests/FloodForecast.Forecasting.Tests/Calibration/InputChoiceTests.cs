using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Calibration;

public class InputChoiceTests
{
    private const int Hours = 6000;
    private const int DelayHours = 5;

    [Fact]
    public void Gauges_of_another_basin_are_dropped_by_name_and_the_towns_own_are_kept()
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var own = new Catchment(seed);
            var far = new Catchment(seed + 100);
            GaugeRecord[] records =
            [
                River("far", far.Stages),
                River("upper", own.Stages),
                River("sea", far.Town),
                TownOf(own),
            ];
            var request = new CalibrationRequest("reach", records)
            {
                BelowCount = 1,
                Rain = [RainOf("far-rain", far), RainOf("rain", own)],
            };

            InputChoice choice = Choose(request);

            Assert.Equal(["upper", "town"], choice.Request.Records.Select(record => record.Gauge.Id));
            Assert.Empty(choice.Request.Below);
            Assert.Equal("rain", Assert.Single(choice.Request.Rain).Gauge.Id);
            Assert.Equal(["far,", "sea,", "far-rain,"], choice.Findings.Select(finding => finding.Split(' ')[1]));
            Assert.Empty(choice.Warnings);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    [InlineData(500)]
    public void A_gauge_with_a_short_record_does_not_take_the_rest_of_the_record_with_it(int readings)
    {
        var own = new Catchment(1);
        var late = new GaugeRecord(new Gauge("late"), Hourly(own.Stages)[^readings..]);

        InputChoice choice = Choose(new CalibrationRequest("reach", [late, River("upper", own.Stages), TownOf(own)]));

        Assert.Equal("upper", Assert.Single(choice.Request.Upstream).Id);
        Assert.Matches("Dropped late, .* too short", Assert.Single(choice.Findings));
    }

    [Fact]
    public void A_late_gauge_that_nothing_replaces_is_kept()
    {
        var own = new Catchment(1);
        var late = new GaugeRecord(new Gauge("late"), Hourly(own.Stages)[^2500..]);
        var request = new CalibrationRequest("reach", [late, TownOf(own)]) { Rain = [RainOf("far", new Catchment(2))] };

        InputChoice choice = Choose(request);

        Assert.Equal("late", Assert.Single(choice.Request.Upstream).Id);
    }

    [Fact]
    public void A_gauge_that_moves_after_the_town_is_called_swapped()
    {
        var own = new Catchment(1);

        InputChoice choice = Choose(
            new CalibrationRequest("reach", [River("upper", own.Town), River("town", own.Stages)])
        );

        Assert.Contains($"swapped: town moves about {DelayHours}h before upper", Assert.Single(choice.Warnings));
    }

    [Fact]
    public void Rain_that_is_recorded_after_its_floods_is_warned_of()
    {
        var own = new Catchment(1);
        RainRecord rain = RainOf("rain", own);
        Reading[] late = [.. rain.Readings.Select(one => one with { Time = one.Time + Duration.FromHours(9) })];
        var request = new CalibrationRequest("reach", [River("town", own.Stages)])
        {
            Rain = [rain with { Readings = late }],
        };

        Assert.Contains("town rises about 9h before the rain at rain", Assert.Single(Choose(request).Warnings));
    }

    [Fact]
    public void The_only_rain_gauge_stays_though_all_its_rain_fell_in_one_season()
    {
        var own = new Catchment(1, dryHours: Hours * 2 / 3);
        var request = new CalibrationRequest("reach", [TownOf(own)])
        {
            Rain = [RainOf("far", new Catchment(2)), RainOf("rain", own)],
        };

        Assert.Equal("rain", Assert.Single(Choose(request).Request.Rain).Gauge.Id);
    }

    [Fact]
    public void The_rain_that_was_read_and_left_out_is_told()
    {
        double[] amounts = [0, 1.5, 999, -1, 2];
        var rain = new RainRecord(
            Gauge.OfRain("rain"),
            [.. Hourly(amounts).Select(one => one with { Form = RainForm.Amount })]
        );
        List<string> said = [];

        _ = new MendedRecord(new CalibrationRequest("reach", [TownOf(new Catchment(1))]) { Rain = [rain] }, said.Add);

        Assert.Matches("^rain: 3 readings .* with 3.5 mm of rain, leaving out 2 that cannot be rain", said[^1]);
    }

    [Fact]
    public void A_town_that_only_its_own_recession_foretells_is_calibrated_with_a_warning()
    {
        GaugeRecord[] records = [River("far", new Catchment(2).Stages), TownOf(new Catchment(1))];

        CalibrationResult result = new Calibrator(new CalibrationRequest("reach", records), _ => { }).Run();

        Assert.Empty(result.Reach.Inputs);
        Assert.Contains("unrelated", Assert.Single(result.Findings));
        Assert.Contains("do not rely on it", Assert.Single(result.Warnings));
    }

    private static InputChoice Choose(CalibrationRequest request) => new(request, Duration.FromHours(1));

    private static Reading[] Hourly(double[] values) =>
        [.. values.Select((value, hour) => new Reading(At(hour), value))];

    private static GaugeRecord River(string id, double[] stages) => new(new Gauge(id), Hourly(stages));

    private static GaugeRecord TownOf(Catchment catchment) => River("town", catchment.Town);

    private static RainRecord RainOf(string id, Catchment catchment) =>
        new(Gauge.OfRain(id), [.. Hourly(catchment.Rain).Select(rain => rain with { Form = RainForm.Amount })]);

    /// <summary>
    /// Random showers drain through two stores to an upper gauge, and reach the town some hours later.
    /// </summary>
    private sealed class Catchment
    {
        public Catchment(int seed, int dryHours = 0)
        {
            var random = new Random(seed);
            double soil = 0;
            double channel = 0;
            for (int hour = 0; hour < Hours; hour++)
            {
                Rain[hour] = hour >= dryHours && random.NextDouble() < 0.02 ? 20 * random.NextDouble() : 0;
                soil = (0.7 * soil) + Rain[hour];
                channel = (0.9 * channel) + (0.3 * soil);
                Stages[hour] = 1 + (0.1 * channel) + (0.005 * random.NextDouble());
                Town[hour] = (0.8 * Stages[Math.Max(0, hour - DelayHours)]) + (0.005 * random.NextDouble());
            }
        }

        public double[] Rain { get; } = new double[Hours];

        public double[] Stages { get; } = new double[Hours];

        public double[] Town { get; } = new double[Hours];
    }
}
