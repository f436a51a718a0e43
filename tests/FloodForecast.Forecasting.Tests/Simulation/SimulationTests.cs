using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Tests.Simulation.Daemon;
using FloodForecast.Forecasting.Tests.Simulation.Promises;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;

namespace FloodForecast.Forecasting.Tests.Simulation;

public sealed class SimulationTests(ITestOutputHelper output)
{
    private const int QuickWorlds = 500;

    /// <summary>Each promise must be put to the test in this share of the worlds.</summary>
    private const double LeastShareTested = 0.02;

    private const double MostShareExcused = 0.25;

    private static readonly Dictionary<Promise, Sabotage> Defects = new()
    {
        [Promise.BandIsOrdered] = new() { OfForecast = one => one with { Lows = one.Highs } },
        [Promise.StateFollowsFromReadings] = new() { Rewinds = false },
        [Promise.AlertKeepsItsId] = new() { OfStoredAlert = alert => alert with { Id = $"{alert.Id}-again" } },
        [Promise.DoubtIsSaid] = new() { OfForecast = one => one with { Reasons = [] } },
        [Promise.NoFalseClear] = new() { OfEvidence = TakingSilenceForLowWater },
        [Promise.FloodIsWarnedOf] = new() { OfEvidence = one => one with { Forecast = null, Late = null } },
        [Promise.AlertEnds] = new() { OfEvidence = WaitingForEveryGauge },
        [Promise.WorseNewsRings] = new()
        {
            IsDelivered = notice => notice.Event is not (AlertEvent.Escalated or AlertEvent.Reminder),
        },
        [Promise.CalmIsQuiet] = new() { OfEvidence = one => one with { Present = new(one.Now, 4, RiseEachHour: 0) } },
    };

    public static TheoryData<string> PromiseNames => [.. Enum.GetNames<Promise>()];

    [Fact]
    public void Every_promise_holds_in_five_hundred_worlds() => AssertPromisesHold(QuickWorlds, WorldMaker.Of);

    [Fact(Explicit = true)]
    public void Every_promise_holds_in_a_hundred_thousand_worlds() => AssertPromisesHold(100_000, WorldMaker.Of);

    [Fact]
    public void Every_promise_holds_in_sixty_rain_fed_worlds() => AssertPromisesHold(60, WorldMaker.RainFed);

    [Fact(Explicit = true)]
    public void Every_promise_holds_in_five_hundred_rain_fed_worlds() => AssertPromisesHold(500, WorldMaker.RainFed);

    [Fact]
    public void A_forecast_that_hides_the_lack_of_a_rain_forecast_breaks_a_promise()
    {
        var hiding = new Sabotage { OfForecast = one => one with { Rain = new RainAssumption(RainAhead.Forecast) } };

        Assert.True(new Trial(WorldMaker.RainFed(seed: 0), hiding).Breaks(Promise.DoubtIsSaid));
    }

    [Theory]
    [MemberData(nameof(PromiseNames))]
    public void A_defect_breaks_its_promise_in_a_world_that_shrinks_to_a_few_incidents(string name)
    {
        Promise promise = Enum.Parse<Promise>(name);
        bool IsBrokenByDefect(World world) =>
            new Trial(world, Defects[promise]).Breaks(promise) && !new Trial(world).Breaks(promise);

        World? found = Enumerable.Range(0, QuickWorlds).Select(WorldMaker.Of).FirstOrDefault(IsBrokenByDefect);

        Assert.NotNull(found);
        Assert.InRange(Shrinker.Shrink(found, IsBrokenByDefect).Incidents.Length, 0, 2);
    }

    private static Evidence TakingSilenceForLowWater(Evidence evidence) =>
        evidence.IsSighted ? evidence : new(evidence.Now, new(evidence.Now, 0, 0), Forecast: null, evidence.Patience);

    private static Evidence WaitingForEveryGauge(Evidence evidence) =>
        evidence.Now - evidence.Upstream!.AllUntil > evidence.Patience ? evidence with { Present = null } : evidence;

    private void AssertPromisesHold(int worlds, Func<int, World> worldOf)
    {
        var campaign = new Campaign(firstSeed: 0, worlds, worldOf);
        output.WriteLine(campaign.Report());

        Assert.True(campaign.IsClean, "A promise was broken. The output has the worlds.");
        foreach (Promise promise in Enum.GetValues<Promise>())
        {
            Assert.InRange(campaign[promise].Worlds, LeastShareTested * worlds, worlds);
            Assert.InRange(campaign[promise].ExcusedShare, 0, MostShareExcused);
        }
    }
}
