using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>PagerDuty's Events API v2. The token is a routing key, and a ticket is a dedup_key.</summary>
internal sealed class PagerDutyKind : PagingKind
{
    private const int LongestKey = 255;
    private const int LongestSummary = 1024;

    public override string Key => "pagerduty";

    public override bool OpensPages => true;

    /// <summary>Who is rung is up to PagerDuty's rota.</summary>
    public override IReadOnlyList<Recipient> RecipientsOf(ChannelSettings channel) => [new(channel.Name, Address: "")];

    /// <summary>An update is left out, since it would ring again if the incident had been resolved there.</summary>
    public override bool Takes(ChannelSettings channel, Notice notice) =>
        notice.IsUrgent || notice.Event.IsEnd() || notice.Event is AlertEvent.Missed or AlertEvent.Test;

    public override Post Compose(ChannelSettings channel, NoticeText text, Recipient recipient)
    {
        string key = KeyOf(text.Notice.Alert);
        if (text.Notice.Event.IsEnd())
        {
            // This daemon has no ticket of what the other of a pair has opened.
            return Quieten(channel, key, hasEnded: true);
        }

        JsonObject trigger = Event(channel, "trigger", key);
        trigger["payload"] = new JsonObject
        {
            ["summary"] = Fit($"{text.Title}: {string.Join(' ', text.FullFacts)}", LongestSummary),
            ["source"] = text.Place,
            ["severity"] = SeverityOf(text.Notice),
            ["custom_details"] = string.Join('\n', text.Lines),
        };
        trigger["links"] = new JsonArray([.. LinksOf(text).Select(Link)]);
        return Enqueue(channel, trigger);
    }

    public override Outcome? Read(Answer answer, Notice notice)
    {
        if (answer.IsSuccess && answer.At("status") == "success")
        {
            return new Outcome.Delivered(notice.IsUrgent ? KeyOf(notice.Alert) : null);
        }

        return answer.Status == 400 ? new Outcome.Refused("PagerDuty refused it. Check the 'token'") : null;
    }

    public override Post Quieten(ChannelSettings channel, string ticket, bool hasEnded) =>
        Enqueue(channel, Event(channel, hasEnded ? "resolve" : "acknowledge", ticket));

    /// <summary>A trigger under an open key rings nobody, so each level and all worse news has its own.</summary>
    private static string KeyOf(Alert alert)
    {
        string worse = alert.Escalated is { } time ? $"/{time.ToUnixTimeSeconds()}" : "";
        string key = $"{alert.Id}/{alert.Level}{worse}";
        byte[] bytes = Encoding.UTF8.GetBytes(key);
        return bytes.Length <= LongestKey ? key : Convert.ToHexStringLower(SHA256.HashData(bytes));
    }

    private static string SeverityOf(Notice notice)
    {
        if (!notice.IsUrgent)
        {
            return "info";
        }

        return notice.Alert.ConcernsFlood ? "critical" : "warning";
    }

    private static JsonNode Link((string Label, string Address) link) =>
        new JsonObject { ["href"] = link.Address, ["text"] = link.Label };

    private static JsonObject Event(ChannelSettings channel, string action, string key) =>
        new()
        {
            ["routing_key"] = TokenOf(channel),
            ["event_action"] = action,
            ["dedup_key"] = key,
        };

    private static Post Enqueue(ChannelSettings channel, JsonObject body) =>
        Post.OfJson(AddressOf(channel, "v2/enqueue"), body);
}
