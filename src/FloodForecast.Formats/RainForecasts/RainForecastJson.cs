using System.Text.Json;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Formats.RainForecasts;

/// <summary>
/// Reads rain forecasts as JSON: <c>{"issued", "points": [{"time", "rain_mm"}]}</c>, or an array of those. An
/// ensemble's <c>rain_mm</c> is an array, with an amount for each member.
/// </summary>
internal static class RainForecastJson
{
    /// <exception cref="FormatException">It cannot be read.</exception>
    public static List<GaugeRainForecast> Read(string text) => [.. JsonPayload.Items(text).Select(ForecastOf)];

    private static GaugeRainForecast ForecastOf(JsonElement item)
    {
        if (JsonPayload.Element(item, "points") is not { ValueKind: JsonValueKind.Array } points)
        {
            throw new FormatException("a forecast needs \"points\", an array of {\"time\", \"rain_mm\"}");
        }

        var heading = RainForecastDraft.Heading.Of(
            JsonPayload.Member(item, "gauge"),
            JsonPayload.Member(item, "issued"),
            JsonPayload.Member(item, "arrived")
        );
        var draft = new RainForecastDraft(heading);
        if (JsonPayload.Member(item, "start") is { } start)
        {
            draft.StartAt(RainForecastDraft.TimeOf(start));
        }

        foreach (JsonElement point in points.EnumerateArray())
        {
            AddPoint(point, draft);
        }

        return draft.Finish();
    }

    private static void AddPoint(JsonElement point, RainForecastDraft draft)
    {
        string written = JsonPayload.Member(point, "time") ?? throw new FormatException("a point has no \"time\"");
        Instant time = RainForecastDraft.TimeOf(written);
        JsonElement[] amounts = AmountsIn(point);
        if (amounts.Length == 0 || !amounts.All(amount => amount.ValueKind == JsonValueKind.Number))
        {
            throw new FormatException(
                $"\"rain_mm\" at {written} must be a number, or an array with one for each member"
            );
        }

        for (int member = 0; member < amounts.Length; member++)
        {
            draft.Add($"{member}", time, amounts[member].GetRawText());
        }
    }

    private static JsonElement[] AmountsIn(JsonElement point) =>
        JsonPayload.Element(point, "rain_mm") switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } members => [.. members.EnumerateArray()],
            { } single => [single],
        };
}
