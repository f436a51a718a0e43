using System.Text.Json.Nodes;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Sources;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

/// <summary>A damaged reply gives some of the true readings, or a failure with a cause, and never others.</summary>
public sealed class DamagedReplyTests
{
    private const int Cases = 80;

    /// <summary>None is a number, a time or a unit, so none can rightly be read as another value.</summary>
    private static readonly string[] Junk = ["null", "\"\"", "\"n/a\"", "true", "[]", "{}", "[null]", "[[], {}]"];

    [Theory]
    [InlineData("ea:2077", "2020-02-20")]
    [InlineData("pegelonline:KÖLN", "2026-10-07")]
    [InlineData("hubeau:K447001001", "2026-08-28")]
    [InlineData("kiwis:115327", "2026-10-15")]
    [InlineData("geomet:02LB022", "2026-10-14")]
    [InlineData("noaa-tides:9447130", "2021-01-02")]
    [InlineData("open-meteo", "2026-10-02")]
    [InlineData("met-norway", "2020-07-20")]
    public async Task A_damaged_reply_gives_true_readings_or_a_named_failure(string source, string day)
    {
        using var trial = new ProviderTrial($"{day}T00:00:00Z");
        (string Route, string Body)[] replies = RepliesOf(source.Split(':')[0]);
        Array.ForEach(replies, reply => Serve(trial, reply.Route, reply.Body));
        Reading[] truth = await ReadAsync(trial, source);
        Assert.NotEmpty(truth);

        var random = new Random(2026);
        int failures = 0;
        for (int i = 0; i < Cases; i++)
        {
            (string route, string body) = replies[i % replies.Length];
            Serve(trial, route, Damaged(body, random));
            try
            {
                Assert.Subset(truth.ToHashSet(), (await ReadAsync(trial, source)).ToHashSet());
            }
            catch (SourceException failure)
            {
                Assert.NotEmpty(failure.Message);
                failures++;
            }

            Serve(trial, route, body);
        }

        Assert.InRange(failures, 1, Cases - 1);
    }

    /// <summary>A recorded link to a next page leads to an empty one.</summary>
    private static void Serve(ProviderTrial trial, string route, string body) => trial.On(route, asked =>
        {
            bool isLater = asked.Query.ContainsKey("cursor") || asked.Query.ContainsKey("offset");
            return new(isLater ? """{"data": [], "features": []}""" : body);
        });

    private static async Task<Reading[]> ReadAsync(ProviderTrial trial, string source)
    {
        if (!source.Contains(':', StringComparison.Ordinal))
        {
            return (await trial.ForecastAsync(source)).Forecast!.Members[0];
        }

        await trial.DescribeAsync(source);
        return (await trial.ReadAsync(source, Measure.Stage)).Readings;
    }

    private static (string, string)[] RepliesOf(string provider) =>
        provider switch
        {
            "ea" =>
            [
                ("/stations/2077", EnvironmentAgencyTests.Severn("2077")),
                ("-mASD/readings", EnvironmentAgencyTests.Format("ea_floodmonitoring_readings.json")),
            ],
            "pegelonline" =>
            [
                ("/stations.json", $"[{PegelOnlineTests.Listed("KÖLN")}]"),
                ("/measurements.json", Recorded("pegelonline-measurements.json")),
            ],
            "hubeau" =>
            [
                ("/stations", HubEauTests.Listed),
                ("/observations_tr", Recorded("hubeau-observations-H.json")),
            ],
            "kiwis" =>
            [
                ("getStationList", """[["station_no", "station_name"], ["115327", "Mill"]]"""),
                ("getTimeseriesList", KiwisTests.Listed),
                ("getTimeseriesValues", KiwisTests.Table("2", "cm", """[50, 70, "2026-10-14T01:00:00+01:00"]""")),
            ],
            "geomet" => [("/items", Recorded("eccc-realtime-page1.json"))],
            "noaa-tides" =>
            [
                ("/9447130.json", Recorded("coops-station-9447130.json")),
                ("/datagetter", NoaaTidesTests.Measured),
            ],
            "open-meteo" => [("/forecast", Recorded("openmeteo-previous-runs.json"))],
            _ => [("/compact", Recorded("metno-complete-london.json"))],
        };

    private static string Damaged(string body, Random random) =>
        random.Next(10) switch
        {
            0 => body[..random.Next(body.Length)],
            1 => "<html><body>Please sign in</body></html>",
            2 => Junk[random.Next(Junk.Length)],
            _ => WithOneValueReplaced(body, random),
        };

    /// <summary>It walks down at random, so the few fields near the top are hit as often as the many rows.</summary>
    private static string WithOneValueReplaced(string body, Random random)
    {
        JsonNode root = JsonNode.Parse(body)!;
        JsonNode node = root;
        while (ChildrenOf(node) is [_, ..] children && (node == root || random.Next(6) > 0))
        {
            node = children[random.Next(children.Length)];
        }

        node.ReplaceWith(JsonNode.Parse(Junk[random.Next(Junk.Length)]));
        return root.ToJsonString();
    }

    private static JsonNode[] ChildrenOf(JsonNode node) =>
        node switch
        {
            JsonObject members => [.. members.Select(member => member.Value).OfType<JsonNode>()],
            JsonArray items => [.. items.OfType<JsonNode>()],
            _ => [],
        };
}
