using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Replay;

public class IssueTimesTests
{
    [Theory]
    [InlineData(true, 12.25, 14.25)]
    [InlineData(true, 13, 14.25)]
    [InlineData(true, 16, 16)]
    [InlineData(false, 16, 18)]
    public void Only_a_polled_reach_gives_up_on_a_lost_gauge(bool isPolled, double step, double issued)
    {
        var feed = new PolledFeed("usgs:1", "usgs:1", "usgs", Step, Lateness: Duration.FromHours(1));
        Reach reach = InventedRiver.Reach with
        {
            Downstream = new Gauge("town") { Feed = isPolled ? feed : null },
            Grace = Duration.FromHours(2),
        };
        var records = new Dictionary<string, Reading[]> { ["upper"] = Until(20), ["town"] = Until(12) };

        Assert.Equal(At(issued), new IssueTimes(reach, new NetworkReplay(records)).Of(At(step)));
    }

    private static Reading[] Until(int hours) =>
        [.. Enumerable.Range(0, (hours * 4) + 1).Select(quarter => new Reading(At(quarter / 4.0), 2))];
}
