using System.CommandLine;
using FloodForecast.Cli.Commands.Starting;
using FloodForecast.Cli.Inputs;

namespace FloodForecast.Cli.Tests.Commands.Starting;

public class OrderInputTests
{
    [Theory]
    [InlineData("", "a b", "")]
    [InlineData("--downstream usgs:b", "a b", "a=b b=none")]
    [InlineData("--upstream usgs:b", "a b", "b=a a=none")]
    [InlineData("--downstream b", "a b c", "b=none")]
    [InlineData("--upstream a --upstream c --downstream b", "a b c", "a=b c=b b=none")]
    [InlineData("--link usgs:a=USGS:C --link b=none", "a b c", "a=c b=none")]
    public void The_flags_become_links_between_ids(string flags, string gauges, string links)
    {
        var order = new OrderInput();
        var command = new Command("init");
        command.Take(order.Symbols);
        NamedGauge[] rivers = [.. gauges.Split(' ').Select(id => new NamedGauge(id, [$"usgs:{id}"]))];

        Assert.Equal(links, string.Join(' ', order.Links(command.Parse(flags), rivers)));
    }
}
