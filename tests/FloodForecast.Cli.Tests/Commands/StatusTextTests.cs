using System.Text.Json.Nodes;
using FloodForecast.Cli.Commands.Operations;
using FloodForecast.Formats.Configuration;

namespace FloodForecast.Cli.Tests.Commands;

public class StatusTextTests
{
    [Theory]
    [InlineData("town", "10.00 ft")]
    [InlineData("removed", "3.05 m")]
    public void A_reading_is_shown_in_its_gauges_units(string gauge, string expected)
    {
        var settings = new ConfigurationFile("river.yaml").Parse("units: feet\ngauges: { town: {} }");
        string status = $$"""
            { "gauges": [{ "id": "{{gauge}}", "stage_m": 3.048, "time": "noon" }],
              "problems": [], "reaches": [], "sinks": [] }
            """;

        Assert.Contains($"gauge {gauge}: {expected} at noon.", StatusText.Of(JsonNode.Parse(status)!, settings));
    }
}
