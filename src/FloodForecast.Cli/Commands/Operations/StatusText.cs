using System.Text.Json.Nodes;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Cli.Commands.Operations;

/// <summary>Puts the daemon's answer to <c>/api/v1/status</c> into lines for a person.</summary>
internal static class StatusText
{
    private const int MostLinesEachList = 50;

    public static string Of(JsonNode status, SiteSettings settings)
    {
        string[] lines =
        [
            Headline(status),
            .. Lines(status, "problems", ProblemLine),
            .. Lines(status, "gauges", gauge => GaugeLine(gauge, settings)),
            .. Lines(status, "reaches", ReachLine),
            .. Lines(status, "sinks", SinkLine),
        ];
        return string.Join('\n', lines.Select(line => line.OneLine()));
    }

    private static IEnumerable<string> Lines(JsonNode status, string list, Func<JsonNode, string> describe)
    {
        JsonArray items = status[list]!.AsArray();
        foreach (JsonNode? item in items.Take(MostLinesEachList))
        {
            yield return describe(item!);
        }

        if (items.Count > MostLinesEachList)
        {
            yield return $"and {items.Count - MostLinesEachList} more {list}: see --json.";
        }
    }

    private static string Headline(JsonNode status)
    {
        string standingBy = (bool?)status["standing_by"] == true ? ", and standing by" : "";
        double? megabytes = (double?)status["store_bytes"] / 1e6;
        return $"{status["instance"]} is {status["status"]}{standingBy}. Its store holds {megabytes:F1} MB.";
    }

    private static string ProblemLine(JsonNode problem) => $"problem: {problem["subject"]}: {problem["text"]}";

    private static string GaugeLine(JsonNode gauge, SiteSettings settings)
    {
        // The daemon may still have a gauge that has been taken out of the file.
        DisplayUnits units = settings.GaugeById($"{gauge["id"]}")?.Units ?? DisplayUnits.Metric;
        string value = (string?)gauge["measures"] == "rain" ? Rain(gauge, units) : River(gauge, units);
        string reading = gauge["time"] is null ? "no reading yet" : $"{value} at {gauge["time"]}";
        string alert = gauge["alert"] is null ? "" : $". ALERT: {gauge["alert"]}";
        return $"gauge {gauge["id"]}: {reading}{FlagMark(gauge)}{DoubtMark(gauge["doubt"])}{alert}.";
    }

    private static string Rain(JsonNode gauge, DisplayUnits units) =>
        (double?)gauge["rain_mm"] is { } rain ? $"{units.Rain(rain)} of rain" : "a reading that measured no rain";

    private static string River(JsonNode gauge, DisplayUnits units) =>
        (double?)gauge["discharge_m3s"] is { } discharge
            ? (units with { IsDischarge = true }).Amount(discharge)
            : (units with { IsDischarge = false }).Amount((double?)gauge["stage_m"]);

    /// <summary>Marks a last reading that is not an ordinary one from the sensor.</summary>
    private static string FlagMark(JsonNode gauge) =>
        (string?)gauge["flag"] switch
        {
            null or "ok" => "",
            "manual" => ", a staff reading",
            "unconfirmed" => ", UNCONFIRMED",
            string flag => $", NOT USED: {flag}",
        };

    private static string DoubtMark(JsonNode? doubt) =>
        doubt is null ? "" : $". SENSOR DOUBTED: {doubt["kind"]} since {doubt["since"]}";

    private static string ReachLine(JsonNode reach)
    {
        if (reach["issued"] is null)
        {
            return $"reach {reach["id"]}: no forecast yet.";
        }

        string stale = (bool?)reach["stale"] == true ? "STALE " : "";
        string reasons = string.Concat(reach["reasons"]!.AsArray().Select(reason => $"; {reason}"));
        return $"reach {reach["id"]}: {stale}forecast from {reach["issued"]}{reasons}.";
    }

    private static string HeldMark(JsonNode sink) => (long?)sink["held"] > 0 ? $" ({sink["held"]} of them held)" : "";

    private static string SinkLine(JsonNode sink) =>
        $"sink {sink["name"]}: {sink["waiting"]} waiting{HeldMark(sink)}, {sink["set_aside"]} set aside.";
}
