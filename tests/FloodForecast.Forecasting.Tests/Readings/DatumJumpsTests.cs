using FloodForecast.Forecasting.Readings;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Readings;

public class DatumJumpsTests
{
    private const double Day = 24;
    private const double RecordHours = 120 * Day;

    [Fact]
    public void A_moved_zero_is_found_with_its_time_and_its_size_at_any_point_of_a_flood()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            int at = random.Next(10 * 24, 110 * 24);
            double size = (1 + (5 * random.NextDouble())) * (trial % 2 == 0 ? 1 : -1);

            DatumJump jump = Assert.Single(DatumJumps.Find(Hourly(hours => River(hours) + (hours >= at ? size : 0))));

            Assert.Equal(At(at), jump.From);
            Assert.Equal(size, jump.Metres, 0.03);
        }
    }

    [Fact]
    public void A_zero_that_moved_in_a_gap_is_found_and_a_flood_that_came_in_one_is_not()
    {
        Reading[] moved = WithGap(Hourly(hours => River(hours) + (hours > 55 * Day ? 4 : 0)));
        Reading[] flooded = WithGap(Hourly(hours => River(hours) + (4 * Math.Exp(-Math.Abs(hours - (60 * Day)) / 50))));

        DatumJump jump = Assert.Single(DatumJumps.Find(moved));

        Assert.Equal(At(60 * Day), jump.From);
        Assert.Equal(4, jump.Metres, 0.03);
        Assert.Empty(DatumJumps.Find(flooded));
    }

    [Fact]
    public void Neither_a_dams_square_wave_nor_a_flash_flood_is_a_jump()
    {
        static double Weekdays(double hours) => hours / Day % 7 < 5 ? 2.5 : 0.2;
        static double Flash(double hours) => hours < 1000 ? 0.3 : 0.3 + (5 * Math.Exp((1000 - hours) / 100));

        Assert.Empty(DatumJumps.Find(Hourly(Weekdays)));
        Assert.Empty(DatumJumps.Find(Hourly(Flash)));
    }

    [Fact]
    public void A_release_that_lasts_a_season_is_borne_out_by_the_gauge_below()
    {
        Reading[] dam = Hourly(hours => hours < 1000 ? 0.5 : 2.5);
        Reading[] town = Hourly(hours => 1 + Math.Clamp((hours - 1004) / 10, 0, 1));

        Assert.All(DatumJumps.FindAll([dam, town]), Assert.Empty);
        Assert.Single(DatumJumps.FindAll([dam, Hourly(River)])[0]);
    }

    [Fact]
    public void Gauges_that_were_all_given_a_new_zero_do_not_bear_each_other_out()
    {
        Reading[] moved = Hourly(hours => River(hours) + (hours >= 1000 ? 2 : 0));

        Assert.All(DatumJumps.FindAll([moved, moved]), jumps => Assert.Single(jumps));
    }

    [Fact]
    public void The_datum_takes_the_jumps_out_and_keeps_its_latest_value()
    {
        var known = new Dated<double>([(Instant.MinValue, 96.5), (At(100), 96)]);

        Dated<double> datum = DatumJumps.AddTo(known, [new DatumJump(At(50), 2), new DatumJump(At(200), -0.5)]);

        Assert.Equal([98, 96, 95.5, 96], new double[] { 0, 50, 100, 200 }.Select(hours => datum.At(At(hours))));
    }

    /// <summary>A flood of a metre every ten days.</summary>
    private static double River(double hours) => 1 + Math.Pow(Math.Sin(Math.PI * hours / (10 * Day)), 8);

    private static Reading[] Hourly(Func<double, double> stage) => Sampled(stage, RecordHours, 1);

    private static Reading[] WithGap(Reading[] stages) =>
        [.. stages.Where(stage => stage.Time < At(50 * Day) || stage.Time >= At(60 * Day))];
}
