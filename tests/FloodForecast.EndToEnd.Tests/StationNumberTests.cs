using System.Text.Json.Nodes;
using FloodForecast.EndToEnd.Tests.Rigging;
using NodaTime.Text;

namespace FloodForecast.EndToEnd.Tests;

/// <summary>From two station numbers to a live forecast, with the commands that the manual gives.</summary>
public class StationNumberTests
{
    private const string Upper = "02334430";
    private const string Town = "02335450";
    private const int Hours = 700;
    private const double MetresPerFoot = 0.3048;

    [Fact]
    public async Task Init_and_run_give_a_forecast_from_a_service_that_pages_throttles_fails_and_revises()
    {
        using var site = new Site();
        using var usgs = new UsgsStandIn { MostPageRows = 300 };
        Instant newest = Instant.FromUnixTimeSeconds(TimeProvider.System.GetUtcNow().ToUnixTimeSeconds() / 3600 * 3600);
        Publish(usgs.Add(Upper), InventedRiver.Upper, newest);
        UsgsStandIn.Series town = Publish(usgs.Add(Town), InventedRiver.Town, newest);
        FailAmongPages(usgs.Server);
        (string, string)[] environment = [("FLOODFORECAST_USGS_URL", usgs.Url), ("FLOODFORECAST_USGS_KEY", "a-key")];

        string said = await Child.Tool(InitOfReadme(site), environment).SucceedAsync();
        MoveToFreePorts(site);
        await site.StartAsync(("FLOODFORECAST_USGS_KEY", "a-key"));

        Assert.Contains($"(usgs-{Upper}) is upstream of it", said);
        Assert.Contains("HTTP 429", said);
        Assert.Contains("HTTP 503", said);
        await Loopback.EventuallyAsync(() => AssertForecastsTheTownAsync(site, newest));

        town.Set(newest, (InventedRiver.Town(Hours) + 0.02) / MetresPerFoot);
        await Loopback.EventuallyAsync(async () =>
        {
            JsonArray readings = await site.ReadingsAsync($"usgs-{Town}");
            Assert.Equal(InventedRiver.Town(Hours) + 0.02, (double)readings[^1]!["stage_m"]!, 0.001);
        });
        Assert.All(usgs.Server.Requests, request => Assert.Equal("a-key", request.Headers["X-Api-Key"]));
    }

    private static IEnumerable<string> InitOfReadme(Site site)
    {
        string command = File.ReadLines(Path.Combine(Needs.Repository, "README.md"))
            .Single(line => line.StartsWith("floodforecast init", StringComparison.Ordinal));
        return command.Split(' ').Skip(1).Select(word => word == "river.yaml" ? site.Configuration : word);
    }

    private static UsgsStandIn.Series Publish(UsgsStandIn.Series series, Func<double, double> stage, Instant newest)
    {
        for (int hour = 0; hour <= Hours; hour++)
        {
            series.Set(newest - Duration.FromHours(Hours - hour), Math.Round(stage(hour) / MetresPerFoot, 2));
        }

        return series;
    }

    /// <summary>The first request for a later page is throttled, and the next one fails.</summary>
    private static void FailAmongPages(StandInServer server)
    {
        Func<StandInRequest, StandInReply> usual = server.Answer;
        Queue<StandInReply> faults = new([StandInReply.Throttled(seconds: 1), StandInReply.Unavailable]);
        server.Answer = request =>
            request.Query.ContainsKey("cursor") && faults.TryDequeue(out StandInReply? fault) ? fault : usual(request);
    }

    /// <summary>The town is also polled each second, so that a revision is soon seen.</summary>
    private static void MoveToFreePorts(Site site)
    {
        string source = $"\"usgs:{Town}#series1\"";
        string text = File.ReadAllText(site.Configuration)
            .Replace(":1883", $":{site.MqttPort}")
            .Replace(":8080", $":{site.HttpPort}")
            .Replace(source, $"{{ station: {source}, interval: 1s }}");
        File.WriteAllText(site.Configuration, text);
    }

    private static async Task AssertForecastsTheTownAsync(Site site, Instant newest)
    {
        JsonNode forecast = await site.ForecastAsync($"usgs-{Upper}-usgs-{Town}");
        Assert.Equal(InstantPattern.General.Format(newest), (string?)forecast["issued"]);
        string inFourHours = InstantPattern.General.Format(newest + Duration.FromHours(4));
        JsonNode point = forecast["points"]!.AsArray().Single(point => (string?)point!["time"] == inFourHours)!;
        Assert.Equal(InventedRiver.Town(Hours + 4), (double)point["stage_m"]!, 0.05);
    }
}
