using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Calibration;

public class LimitsFitTests
{
    [Theory]
    [InlineData(1, 5, 0, 1000)]
    [InlineData(2, 33, 0, 4000)]
    [InlineData(-20, 33, -700, 4000)]
    public void A_discharge_gets_round_limits_and_a_negative_one_only_if_it_ran_backward(
        double least,
        double peak,
        double lowest,
        double highest
    )
    {
        // The third is fitted down to -4 m, which is -649 m³/s.
        Reading[] stages = Sampled(hours => EquivalentStage.Of(hours % 60 < 30 ? least : peak), 600);

        GaugeLimits limits = DischargeRangeFit.From(LimitsFit.Run(stages), stages);

        Assert.Equal(lowest, EquivalentStage.Reported(limits.Lowest!.Value));
        Assert.Equal(highest, EquivalentStage.Reported(limits.Highest!.Value));
        Assert.Equal(ReadingFlag.Ok, QualityFilter.Screen([new Reading(At(0), 0)], limits)[0].Flag);
    }

    [Fact]
    public void A_gentle_river_gets_the_least_limits()
    {
        // It moves between 1.5 and 3.5 m. The least margins are 3 m below and 10 m above, out to a whole metre.
        GaugeLimits limits = LimitsFit.Run(Sampled(hours => 2.5 + Math.Sin(hours / 10), 500));

        var expected = new GaugeLimits
        {
            Lowest = -2,
            Highest = 14,
            Jump = 0.1,
            Rate = 2,
            StuckHours = 48,
            StuckMovement = 0.1,
        };
        Assert.Equal(expected, limits);
    }

    [Fact]
    public void A_dam_that_opens_at_once_and_stays_open_widens_them()
    {
        // It switches between 1 and 5 m every 30 h, so equal readings last for 29.75 h.
        GaugeLimits limits = LimitsFit.Run(Sampled(hours => hours % 60 < 30 ? 1 : 5, 600));

        Assert.Equal(1 - 4, limits.Lowest);
        Assert.Equal(5 + (3 * 4), limits.Highest);
        Assert.Equal(1.25 * 4, limits.Jump);
        Assert.Equal(4 * 3 * 1.25 * 4, limits.Rate);
        Assert.Equal(Math.Ceiling(3 * 29.75), limits.StuckHours);
    }
}
