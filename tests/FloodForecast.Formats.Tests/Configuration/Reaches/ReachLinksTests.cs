using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Reaches;

namespace FloodForecast.Formats.Tests.Configuration.Reaches;

public class ReachLinksTests
{
    [Fact]
    public void A_gauge_below_is_fed_by_the_reach_that_forecasts_it()
    {
        IReadOnlyList<Reach> reaches = Link(ReachTo("town", "brook", below: "main"), ReachTo("main", "dam"));

        Assert.Equal("to-main", reaches[0].Feeders["main"].Id);
    }

    [Fact]
    public void A_gauge_below_is_held_if_its_forecast_is_made_from_the_reach_itself()
    {
        IReadOnlyList<Reach> reaches = Link(
            ReachTo("town", "brook", below: "main"),
            ReachTo("mouth", "town"),
            ReachTo("main", "mouth")
        );

        Assert.Empty(reaches[0].Feeders);
        Assert.Equal("to-town", reaches[1].Feeders["town"].Id);
    }

    [Fact]
    public void Of_two_gauges_that_back_each_other_up_only_the_first_is_fed()
    {
        IReadOnlyList<Reach> reaches = Link(ReachTo("east", "a", below: "west"), ReachTo("west", "b", below: "east"));

        Assert.Equal([1, 0], reaches.Select(reach => reach.Feeders.Count));
    }

    private static Reach ReachTo(string gauge, string upstream, string? below = null) =>
        InventedRiver.Reach with
        {
            Id = $"to-{gauge}",
            Upstream = [new Gauge(upstream)],
            Downstream = new Gauge(gauge),
            Below = below is null ? [] : [new Gauge(below)],
        };

    /// <summary>A setting is used only to report a mistake, and these have none.</summary>
    private static IReadOnlyList<Reach> Link(params Reach[] reaches) =>
        new ReachLinks([.. reaches.Select(reach => new ReachEntry(reach, Setting: null!))]).LinkAll();
}
