using System.Text.Json;
using System.Text.Json.Nodes;
using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Cli.Reports;

/// <summary>Names the figures of a report for the unit of what its gauge measures.</summary>
internal static class MeasuredJson
{
    private const string Metres = "_m";
    private const string Discharge = "_m3s";

    /// <summary>For a gauge with discharge alone, each member such as <c>rmse_m</c> becomes <c>rmse_m3s</c>.</summary>
    /// <param name="report">Its figures are already amounts of what the gauge measures.</param>
    public static object Of(Gauge gauge, object report) =>
        gauge.HasDischargeAlone ? InDischarge(JsonSerializer.SerializeToNode(report))! : report;

    private static JsonNode? InDischarge(JsonNode? node) =>
        node switch
        {
            JsonObject members => new JsonObject(members.Select(InDischarge)),
            JsonArray items => new JsonArray([.. items.Select(InDischarge)]),
            _ => node?.DeepClone(),
        };

    private static KeyValuePair<string, JsonNode?> InDischarge(KeyValuePair<string, JsonNode?> member)
    {
        bool isInMetres = member.Key.EndsWith(Metres, StringComparison.Ordinal);
        return new(isInMetres ? member.Key[..^Metres.Length] + Discharge : member.Key, InDischarge(member.Value));
    }
}
