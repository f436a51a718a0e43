using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using static FloodForecast.Formats.Notices.CapXml;

namespace FloodForecast.Formats.Notices;

/// <summary>Writes an alert's messages in the Common Alerting Protocol (CAP) 1.2, and says when one is due.</summary>
/// <param name="sender">Names this installation, and never changes.</param>
internal sealed class CapMessages(SiteSettings settings, string sender)
{
    /// <summary>Long enough for a warning to outlast a night in which the daemon is down.</summary>
    private static readonly Duration Lifetime = Duration.FromHours(12);

    private static readonly Duration RenewAfter = Duration.FromHours(3);

    /// <summary>
    /// Whether a notice is published, which no silence prevents. Reminders, acknowledgements and faults are for
    /// operators only.
    /// </summary>
    public static bool IsPublic(Notice notice) =>
        notice.Alert.Fault is null
        && notice.Event
            is AlertEvent.Raised
                or AlertEvent.Updated
                or AlertEvent.Escalated
                or AlertEvent.Crossed
                or AlertEvent.Cleared
                or AlertEvent.Closed;

    /// <summary>Whether an open alert needs a message, because its last is old or no longer what it would be.</summary>
    public bool IsDue(Alert open, CapMessage? last, Instant now) =>
        last is null
        || last.IsCancel
        || last.IsPostdatedAt(now)
        || now - last.Sent >= RenewAfter
        || last.Gist != GistOf(open, now);

    /// <summary>The message that renews or corrects an open alert with no notice to go by.</summary>
    /// <param name="today">The same alert, with today's figures.</param>
    /// <param name="earlier">Its messages so far, oldest first.</param>
    public CapMessage Renewal(Alert open, Alert today, IReadOnlyList<CapMessage> earlier, Instant now)
    {
        CapMessage message = Message(new Notice(AlertEvent.Updated, now, today), earlier, now);
        return message with { Gist = GistOf(open, now) };
    }

    /// <param name="earlier">The messages of the same alert so far, oldest first.</param>
    public CapMessage Message(Notice notice, IReadOnlyList<CapMessage> earlier, Instant now)
    {
        CapMessage? last = earlier.Count > 0 ? earlier[^1] : null;
        string identifier = FreeIdentifier(notice, earlier);
        Instant sent = SentAfter(last, notice.Time, now);
        CapMessage[] replaced = Replaced(notice, earlier, sent);
        if (replaced.Length == 0 && notice.Event == AlertEvent.Updated)
        {
            // The public has nothing that this could be an update of.
            notice = notice with { Event = AlertEvent.Raised };
        }

        var alert = new XElement(
            CapMessage.Namespace + "alert",
            Element("identifier", identifier),
            Element("sender", sender),
            Element("sent", Time(sent)),
            Element("status", "Actual"),
            Element("msgType", CapCodes.MessageType(notice, isFirst: replaced.Length == 0)),
            Element("scope", "Public"),
            Element("references", string.Join(' ', replaced.Select(Reference))),
            Element("incidents", notice.Alert.Id),
            Info(notice, sent + Lifetime, last)
        );
        string gist = GistOf(notice.Alert, now);
        return new CapMessage(identifier, sent, sent + Lifetime, notice.Event.IsEnd(), gist, alert.ToString());
    }

    /// <summary>The notice's id, with a number after it for each further message before the next notice.</summary>
    private static string FreeIdentifier(Notice notice, IReadOnlyList<CapMessage> earlier)
    {
        HashSet<string> taken = [.. earlier.Select(message => message.Identifier)];
        string identifier = notice.Id;
        for (int number = 2; taken.Contains(identifier); number++)
        {
            identifier = $"{notice.Id}-{number}";
        }

        return identifier;
    }

    /// <summary>Readers order messages by their whole seconds, so each is at least one after the last.</summary>
    private static Instant SentAfter(CapMessage? last, Instant time, Instant now)
    {
        Instant whole = Instant.FromUnixTimeSeconds(time.ToUnixTimeSeconds());
        return last is null || last.IsPostdatedAt(now)
            ? whole
            : Instant.Max(whole, last.Sent + Duration.FromSeconds(1));
    }

    /// <summary>
    /// The messages that are still in force. With none, an open alert begins again, since readers have dropped it. An
    /// end must refer to something, and takes the last.
    /// </summary>
    private static CapMessage[] Replaced(Notice notice, IReadOnlyList<CapMessage> earlier, Instant sent)
    {
        IEnumerable<CapMessage> sinceCancel = earlier.Reverse().TakeWhile(message => !message.IsCancel).Reverse();
        CapMessage[] inForce = [.. sinceCancel.Where(message => message.Sent < sent && sent < message.Expires)];
        return inForce.Length == 0 && notice.Event.IsEnd() ? [.. earlier.TakeLast(1)] : inForce;
    }

    private string Reference(CapMessage message) => $"{sender},{message.Identifier},{Time(message.Sent)}";

    private XElement Info(Notice notice, Instant expires, CapMessage? last)
    {
        var text = new NoticeText(notice, settings) { IsForPublic = true };
        bool isEnd = notice.Event.IsEnd();

        // A gauge that leaves the configuration leaves its flood where it was, and as bad.
        CapMessage? inherited = text.Gauge is null ? last : null;
        string? keptSeverity = isEnd ? null : inherited?.Part("severity").Value;
        return new XElement(
            CapMessage.Namespace + "info",
            Element("language", settings.Phrases.Language),
            Element("category", "Met"),
            Element("event", settings.Phrases.Say("cap.event")),
            Element("responseType", CapCodes.ResponseType(notice)),
            Element("urgency", CapCodes.Urgency(notice)),
            Element("severity", keptSeverity ?? CapCodes.Severity(notice, text.Gauge)),
            Element("certainty", CapCodes.Certainty(notice)),
            Element("onset", Time(notice.Alert.ExpectedFlood?.Crossing)),
            Element("expires", Time(expires)),
            Element("senderName", settings.Cap.SenderName),
            Element("headline", text.Headline),
            Element("description", string.Join('\n', text.Description)),
            Element("instruction", isEnd ? null : Instruction(text)),
            Element("web", text.Link),
            Element("contact", settings.Cap.Contact),
            inherited?.Part("area") ?? CapArea.Of(text)
        );
    }

    /// <summary>The level's own action, and then what the agency says in every flood.</summary>
    private string Instruction(NoticeText text) =>
        string.Join('\n', new[] { text.Action, settings.Cap.Instruction }.OfType<string>());

    /// <summary>Covers all in a message that the alert or the configuration can change.</summary>
    private string GistOf(Alert alert, Instant now)
    {
        var text = new NoticeText(new Notice(AlertEvent.Updated, now, alert), settings);
        IReadOnlyList<Level> levels = text.Gauge?.Levels.At(now) ?? [];
        object[] parts = [text.Title, .. text.FullFacts, text.Link, CapArea.Of(text), settings.Cap, .. levels];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))));
    }
}
