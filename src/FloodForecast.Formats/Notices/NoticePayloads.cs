using System.Text.Json;
using System.Text.Json.Nodes;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Notices;

/// <summary>
/// A notice as the JSON that each service takes. Users' text goes only where the service treats it as plain text.
/// </summary>
internal static class NoticePayloads
{
    private const int ProbabilityDecimals = 3;

    /// <summary>The priorities that ntfy defines, by their numbers there.</summary>
    private enum NtfyPriority
    {
        Low = 2,
        Default = 3,
        High = 4,
        Max = 5,
    }

    /// <summary>For the API, the webhook and MQTT. Other programs rely on the members' names.</summary>
    public static JsonNode Plain(NoticeText text)
    {
        Notice notice = text.Notice;
        Alert alert = notice.Alert;
        ExpectedFlood? flood = alert.ExpectedFlood;
        bool hasDischargeAlone = flood?.HasDischargeAlone == true;
        var level = PublishedStage.Of(flood?.LevelStage, hasDischargeAlone);
        var present = PublishedStage.Of(flood?.Present?.Stage, hasDischargeAlone);
        var payload = new
        {
            id = alert.Id,
            gauge = alert.Gauge,
            level = alert.Level,
            @event = notice.Event.ToString().ToLowerInvariant(),
            notice = notice.Id,
            time = notice.Time.Iso(),
            raised = alert.Raised.Iso(),
            acknowledged_by = alert.AcknowledgedBy,
            unanswered_since = alert.UnansweredSince?.Iso(),
            passed_to = alert.PassedTo,
            name = text.Gauge?.Name,
            text = text.Short,
            details = text.Lines,
            link = text.Link,
            level_m = level.Stage,
            level_m3s = level.Discharge,
            crossing = flood?.Crossing?.Iso(),
            probability = flood is null ? (double?)null : Math.Round(flood.Probability, ProbabilityDecimals),
            stage_m = present.Stage,
            discharge_m3s = present.Discharge,
            peak = flood?.Peak is null ? null : PeakJson(flood.Peak, hasDischargeAlone),
            degraded = flood?.Reasons.Count > 0,
            rain_ahead = flood?.Rain.Kind.Name(),
            stage_time = flood?.Present?.Time.Iso(),
            doubt = flood?.Doubt?.ToString().ToLowerInvariant(),
            lacks_data = flood?.LacksData == true,
            high_water = alert.ConcernsFlood,
            closed_by = alert.Closure?.By,
            reason = alert.Closure?.Reason,
            impact = text.Impact,
            action = text.Action,
            language = text.Phrases.Language,
        };
        return JsonSerializer.SerializeToNode(payload)!;
    }

    /// <summary>For an incoming webhook. Slack wants exactly these three characters escaped.</summary>
    public static JsonNode Slack(NoticeText text)
    {
        string message = string.Join('\n', [text.Title, .. text.Lines, .. text.LinkLines]);
        string escaped = message
            .Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);
        return new JsonObject { ["text"] = escaped, ["mrkdwn"] = false };
    }

    /// <summary>A message with one <see cref="AdaptiveCard"/>.</summary>
    public static JsonNode Teams(NoticeText text)
    {
        var attachment = new JsonObject
        {
            ["contentType"] = AdaptiveCard.MediaType,
            ["contentUrl"] = null,
            ["content"] = AdaptiveCard.Of(text),
        };
        return new JsonObject { ["type"] = "message", ["attachments"] = new JsonArray(attachment) };
    }

    /// <summary>To be posted to the server's root.</summary>
    public static JsonNode Ntfy(NoticeText text, string topic)
    {
        var message = new JsonObject
        {
            ["topic"] = topic,
            ["title"] = text.Title,
            ["message"] = string.Join('\n', text.Lines),
            ["priority"] = (int)PriorityOf(text.Notice),
            ["click"] = text.Link,
        };
        if (text.AcknowledgeLink is { } link)
        {
            message["actions"] = new JsonArray(NtfyButton(text.AcknowledgeLabel, link));
        }

        return message;
    }

    private static JsonObject NtfyButton(string label, string link) =>
        new()
        {
            ["action"] = "view",
            ["label"] = label,
            ["url"] = link,
        };

    private static object PeakJson(Peak peak, bool hasDischargeAlone)
    {
        var point = new ForecastPoint(peak.Time, peak.Stage, peak.Low, peak.High, peak.Discharge);
        (_, Quantiles? stage, Quantiles? discharge) = hasDischargeAlone
            ? PublishedPoint.OfDischargeAlone(point)
            : PublishedPoint.OfStage(point, reach: null);
        return new
        {
            time = peak.Time.Iso(),
            stage_m = stage?.Median,
            stage_q05_m = stage?.Low,
            stage_q95_m = stage?.High,
            still_rising = peak.IsStillRising,
            discharge_m3s = discharge?.Median,
            discharge_q05_m3s = discharge?.Low,
            discharge_q95_m3s = discharge?.High,
        };
    }

    /// <summary>Only an urgent notice gets a priority that rings.</summary>
    private static NtfyPriority PriorityOf(Notice notice)
    {
        if (notice.IsUrgent)
        {
            return notice.Alert.ConcernsFlood ? NtfyPriority.Max : NtfyPriority.High;
        }

        bool isNoteworthy =
            notice.Event
            is AlertEvent.Test
                or AlertEvent.Missed
                or AlertEvent.Crossed
                or AlertEvent.Closed
                or AlertEvent.Silenced;
        return isNoteworthy ? NtfyPriority.Default : NtfyPriority.Low;
    }
}
