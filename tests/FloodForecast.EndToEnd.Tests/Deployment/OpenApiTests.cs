using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using FloodForecast.EndToEnd.Tests.Rigging;
using JsonSchema = Json.Schema.JsonSchema;

namespace FloodForecast.EndToEnd.Tests.Deployment;

/// <summary>A failure is usually mended by a line in <c>Service/Web/routes.txt</c> or <c>bodies.txt</c>.</summary>
public class OpenApiTests
{
    private const string River = """
        gauges:
          upper: {}
          hill: { measures: rain }
          town: { levels: { warning: 4.5 } }
        reaches:
          upper-town:
            upstream: [upper]
            downstream: town
            horizon: 1h
            channel: { length: 40km, slope: 0.0004, manning: 0.04, bottom_width: 50 }
        """;

    [Fact]
    public async Task Every_route_is_described_and_real_answers_fit()
    {
        using Site site = new Site().Configure(River);
        await site.StartAsync();
        JsonNode document = await site.JsonAsync("/api/v1/openapi.json");
        Dictionary<string, JsonNode> operations = OperationsOf(document);
        Assert.Empty(operations.Where(one => one.Value["summary"] is null).Select(one => one.Key));

        async Task<JsonNode?> FitsAsync(string route, string id = "town", string? body = null)
        {
            (int status, JsonNode? answer) = await AskAsync(site, route.Replace("{id}", id), body);
            JsonNode operation = operations[route];
            Assert.True(operation["responses"]![$"{status}"] is not null, $"{route}: {status} {answer}");
            AssertFits(document, operation["responses"]![$"{status}"], answer);
            AssertFits(document, operation["requestBody"], body is null ? null : JsonNode.Parse(body));
            return answer;
        }

        Instant now = Instant.FromUnixTimeSeconds(TimeProvider.System.GetUtcNow().ToUnixTimeSeconds());
        await RaiseAlertWithForecastAsync(site, now);
        string alert = (string)(await FitsAsync("GET /api/v1/alerts"))![0]!["id"]!;
        await FitsAsync("POST /api/v1/alerts/{id}/acknowledge", alert, """{"by":"Ann"}""");
        await FitsAsync("POST /api/v1/silences", body: """{"for":"1h"}""");
        await FitsAsync("POST /api/v1/gauges/{id}/readings", body: """{"stage":"5m","confirm":true}""");
        await FitsAsync("POST /api/v1/gauges/{id}/bad-periods", body: """{"from":"2020-01-01","to":"2020-01-02"}""");
        await FitsAsync("POST /api/v1/gauges/{id}/rain-forecast", "hill", RainForecastFrom(now));
        await FitsAsync("GET /api/v1/gauges/{id}/rain-forecast", "hill");
        await FitsAsync("GET /api/v1/gauges/{id}/readings", "hill");
        await FitsAsync("GET /api/v1/gauges/{id}/readings");
        await FitsAsync("GET /api/v1/gauges/{id}/staff-readings");
        await FitsAsync("GET /api/v1/gauges/{id}/bad-periods");
        await FitsAsync("GET /api/v1/alerts/{id}/notices", alert);
        await FitsAsync("GET /api/v1/reaches/{id}/forecast", "upper-town");
        foreach (string route in operations.Keys.Where(IsReadWithNoId))
        {
            await FitsAsync(route);
        }

        (_, JsonNode? refusal) = await AskAsync(site, "GET /api/v1/reaches/none/forecast", body: null);
        AssertFits(document, operations["GET /api/v1/reaches/{id}/forecast"]["responses"]!["default"], refusal);
    }

    private static string RainForecastFrom(Instant now) =>
        $$"""
            {"issued": "{{now}}", "points": [
              {"time": "{{now + Duration.FromHours(1)}}", "rain_mm": 1},
              {"time": "{{now + Duration.FromHours(2)}}", "rain_mm": 2}]}
            """;

    private static bool IsReadWithNoId(string route) =>
        route.StartsWith("GET", StringComparison.Ordinal) && !route.Contains('{');

    private static async Task RaiseAlertWithForecastAsync(Site site, Instant now)
    {
        Instant earlier = now - Duration.FromMinutes(20);
        await site.SendAsync(
            Message.ConfirmedReading("upper", earlier, 5),
            Message.ConfirmedReading("town", earlier, 5)
        );
        await site.ReadsAsync("hill", 1);
        await site.ReadsAsync("upper", 5);
        await site.RaiseAsync(5, "warning");
        await site.ShowsAsync("/api/v1/reaches/upper-town/forecast", "points");
    }

    private static Dictionary<string, JsonNode> OperationsOf(JsonNode document) =>
        document["paths"]!
            .AsObject()
            .SelectMany(
                path => path.Value!.AsObject(),
                (path, method) => ($"{method.Key.ToUpperInvariant()} {path.Key}", method.Value!)
            )
            .ToDictionary();

    /// <returns>The answer is null unless it is JSON.</returns>
    private static async Task<(int Status, JsonNode? Answer)> AskAsync(Site site, string route, string? body)
    {
        string[] methodAndPath = route.Split(' ');
        using var request = new HttpRequestMessage(HttpMethod.Parse(methodAndPath[0]), site.Url + methodAndPath[1]);
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", Site.Token);
        request.Content = body is null ? null : new StringContent(body);
        using HttpResponseMessage response = await Loopback.Http.SendAsync(request, Needs.Cancellation);
        string text = await response.Content.ReadAsStringAsync(Needs.Cancellation);
        bool isJson = response.Content.Headers.ContentType?.MediaType == "application/json";
        return ((int)response.StatusCode, isJson ? JsonNode.Parse(text) : null);
    }

    /// <summary>A client must allow members that are added later. Here each must be described.</summary>
    private static void AssertFits(JsonNode document, JsonNode? message, JsonNode? value)
    {
        if (message?["content"]?["*/*"] is not null)
        {
            return;
        }

        JsonNode? described = message?["content"]?["application/json"]?["schema"];
        Assert.Equal(described is null, value is null);
        if (described is null)
        {
            return;
        }

        JsonNode schema = described.DeepClone();
        schema["$defs"] = document["components"]!["schemas"]!.DeepClone();
        foreach ((_, JsonNode? shape) in schema["$defs"]!.AsObject())
        {
            shape!["additionalProperties"] = false;
        }

        string text = schema.ToJsonString().Replace("#/components/schemas/", "#/$defs/");
        string misfits = JsonSchema.FromText(text).Misfits(value);
        Assert.True(misfits == "", $"{misfits}\n{value}");
    }
}
