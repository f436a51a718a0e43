using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Simulation;

public class FedReachTests
{
    private const int Hours = 30;

    [Theory]
    [InlineData(true, 0.5)]
    [InlineData(false, 1)]
    public void A_reach_with_rain_follows_a_schedule_in_full_and_a_forecast_from_rain_half_way(
        bool hasRain,
        double share
    )
    {
        Reach reach = Reaches.Of(hasRain ? Setup.UpperAndRain : Setup.Adaptive);
        var schedule = new ExpectedStages([new Reading(At(Hours + 1), 4), new Reading(At(Hours + 4), 4)]);
        ExpectedStages fromRain = schedule with { Rain = new RainAssumption(RainAhead.NoneAssumed) };

        double alone = LastStage(reach, future: null);
        double scheduledRise = LastStage(reach, schedule) - alone;

        Assert.InRange(scheduledRise, 0.2, 5);
        Assert.Equal(share * scheduledRise, LastStage(reach, fromRain) - alone, tolerance: 0.001);
    }

    private static double LastStage(Reach reach, ExpectedStages? future)
    {
        Reading[] SteadyAt(Gauge gauge) =>
            Sampled(hours => gauge.IsRain ? 0 : 2 + (0.004 * Math.Sin(7 * hours)), Hours + 1, 1);

        Reading[][] record = [.. reach.Sensors.Select(SteadyAt)];
        return ReachReplay.Run(reach, record, time => time == At(Hours), futures: (_, _) => future).Single().Stages[^1];
    }
}
