using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Notices;

/// <summary>A notice in words, as plain text on one line or in several. Times are in the gauge's own zone.</summary>
internal sealed class NoticeText(Notice notice, SiteSettings settings)
{
    /// <summary>A fault may quote a server at length. ntfy takes 4,096 bytes, and a character needs up to 3.</summary>
    private const int LongestFault = 1000;

    private const int LongestHeadline = 140;
    private const int LongestLevelName = 24;

    public Notice Notice => notice;

    public PhraseBook Phrases => settings.Phrases;

    /// <summary>If set, an operator's name and own words are left out.</summary>
    public bool IsForPublic { get; init; }

    /// <summary>Gives the acknowledgement link of a recipient, by name. Null if the notice carries none.</summary>
    public Func<string, string?>? LinkMaker { get; init; }

    /// <summary>
    /// The short link with which one recipient acknowledges the alert, as <see cref="For"/> sets it. Null if there is
    /// nothing to acknowledge. It is a secret, so it goes only into that recipient's message.
    /// </summary>
    public string? AcknowledgeLink { get; init; }

    /// <summary>Null for a fault that is no one gauge's, or if the gauge has left the configuration.</summary>
    public Gauge? Gauge { get; } = notice.Alert.Gauge is null ? null : settings.GaugeById(notice.Alert.Gauge);

    /// <summary>The gauge's time zone, or the site's if there is no gauge.</summary>
    public DateTimeZone Zone => Gauge?.Zone ?? settings.Zone;

    /// <summary>The gauge's name, or the daemon's if there is no gauge.</summary>
    public string Place =>
        (Gauge?.Name ?? Alert.Marks?.Name ?? Alert.Gauge ?? $"FloodForecast {settings.Instance}").OneLine();

    /// <summary>The address of the gauge's page on the dashboard, or of the overview if there is no gauge.</summary>
    public string Link => settings.Link(Alert.Gauge is null ? "" : $"g/{Uri.EscapeDataString(Alert.Gauge)}");

    /// <summary>The addresses that end a message in plain text: any acknowledgement's, and then the page's.</summary>
    public IReadOnlyList<string> LinkLines =>
        AcknowledgeLink is null ? [Link] : [$"{AcknowledgeLabel}: {AcknowledgeLink}", Link];

    public string AcknowledgeLabel => Phrases.Say("button.acknowledge");

    /// <summary>What happened and where, as in "Update, DANGER Quay".</summary>
    public string Title => TitleAt(Place);

    /// <summary>The title, cut to what CAP aggregators show.</summary>
    public string Headline => ShortText.Cut(Title, LongestHeadline);

    /// <summary>What floods at the alert's level. Null if the agency has not said, or the alert has ended.</summary>
    public string? Impact => LevelInForce?.Impact;

    /// <summary>What people should do at that level, likewise. It is too late to act on a missed flood.</summary>
    public string? Action => notice.Event == AlertEvent.Missed ? null : LevelInForce?.Action;

    /// <summary>One line for a text message, which ends in the recipient's own link or else the page's.</summary>
    public string Short =>
        new ShortText(TitleAt, Place, Facts(isBrief: true), AcknowledgeLink ?? Link)
        {
            Impact = ImpactSentence(isBrief: true),
            Action = ActionSentence(),
        }.ToString();

    /// <summary>All that is known, a sentence to a line. The impact and the action follow the first.</summary>
    public IReadOnlyList<string> FullFacts
    {
        get
        {
            IReadOnlyList<string> facts = Facts(isBrief: false);
            string?[] sentences = [facts[0], ImpactSentence(isBrief: false), ActionSentence(), .. facts.Skip(1)];
            return [.. sentences.OfType<string>()];
        }
    }

    /// <summary>The body of a message: <see cref="FullFacts"/>, and then the notice's time.</summary>
    public IReadOnlyList<string> Lines =>
        [.. FullFacts, Phrases.Say("message.as_of", ("time", Phrases.Date(notice.Time, Zone)))];

    /// <summary>The <see cref="Lines"/> but the action, for a form that has a place of its own for that.</summary>
    public IEnumerable<string> Description => Lines.Where(line => line != ActionSentence());

    private Level? LevelInForce =>
        notice.Event.IsEnd() ? null : Gauge?.Levels.At(notice.Time).FirstOrDefault(level => level.Name == Alert.Level);

    private Teller Teller => new(Phrases, Zone, notice.Time);

    private Alert Alert => notice.Alert;

    /// <summary>The same notice, with the link that acknowledges it in a recipient's name.</summary>
    /// <param name="recipient">As people are to be told it: a mailbox, a telephone number or a channel's name.</param>
    public NoticeText For(string recipient) =>
        new(notice, settings) { IsForPublic = IsForPublic, AcknowledgeLink = LinkMaker?.Invoke(recipient) };

    /// <summary>Gives an agency's words a full stop, unless they end in a mark of their own.</summary>
    private static string AsSentence(string words) => char.IsLetterOrDigit(words[^1]) ? $"{words}." : words;

    /// <summary>The level is in capitals while the alert is open.</summary>
    private string TitleAt(string place)
    {
        string level = ShortText.Cut(LevelName(), LongestLevelName);
        string capitals = level.ToUpperInvariant();
        if (!notice.Event.IsEnd() && notice.Event != AlertEvent.Missed)
        {
            level = capitals;
        }
        else if (level == capitals)
        {
            level = level.ToLowerInvariant();
        }

        return Phrases.Say(HeadingKey(), ("level", level), ("place", place));
    }

    private string HeadingKey() =>
        notice.Event switch
        {
            AlertEvent.Raised or AlertEvent.Escalated => "heading.raised",
            AlertEvent.Updated => "heading.updated",
            AlertEvent.Reminder => "heading.reminder",
            AlertEvent.Unanswered => "heading.unanswered",
            AlertEvent.Acknowledged => "heading.acknowledged",
            AlertEvent.Cleared when Alert.Fault is not null => "heading.fault_ended",
            AlertEvent.Cleared => "heading.cleared",
            AlertEvent.Missed => "heading.missed",
            AlertEvent.Crossed => "heading.crossed",
            AlertEvent.Closed => "heading.closed",
            AlertEvent.Silenced => "heading.silenced",
            AlertEvent.Unsilenced => "heading.unsilenced",
            _ => "heading.test",
        };

    private string LevelName()
    {
        if (Alert.Fault is null)
        {
            return Phrases.LevelName(Alert.Level);
        }

        return Phrases.Say(Alert.IsInHighWater ? "level.urgent_fault" : "level.fault");
    }

    /// <summary>It names its height, so that what is only expected is not read as having happened.</summary>
    private string? ImpactSentence(bool isBrief)
    {
        if (Impact is null || notice.Event == AlertEvent.Acknowledged)
        {
            return null;
        }

        string height = Phrases.Figures(Units(isBrief).Height(LevelInForce!.Stage));
        return Phrases.Say("message.impact", ("height", height), ("impact", AsSentence(Impact)));
    }

    private string? ActionSentence() =>
        Action is null || notice.Event == AlertEvent.Acknowledged
            ? null
            : Phrases.Say("message.action", ("action", AsSentence(Action)));

    /// <summary>There is always at least one.</summary>
    private IReadOnlyList<string> Facts(bool isBrief)
    {
        if (notice.Event == AlertEvent.Test)
        {
            return [Phrases.Say("message.test")];
        }

        if (notice.Event == AlertEvent.Acknowledged)
        {
            return [Phrases.Say("message.taken", ("name", Alert.AcknowledgedBy ?? ""))];
        }

        if (notice.Event == AlertEvent.Closed && Alert.Closure is { } closure)
        {
            return FactsOf(closure);
        }

        if (Alert.ExpectedFlood is null)
        {
            return FactsOfFault(Alert.Fault?.OneLine() ?? "");
        }

        DisplayUnits units = Units(isBrief) with { IsDischarge = Alert.ExpectedFlood.HasDischargeAlone };
        return new FloodSentences(Alert.ExpectedFlood, units, Teller, isBrief).For(notice.Event);
    }

    /// <summary>A text message has no superscript in its alphabet, and one would halve what it can hold.</summary>
    private DisplayUnits Units(bool isBrief)
    {
        DisplayUnits usual = Gauge?.Units ?? DisplayUnits.Metric;
        return isBrief ? usual with { Discharge = usual.Discharge.Replace('³', '3') } : usual;
    }

    private string[] FactsOf(Closure closure)
    {
        string why = Phrases.Say(closure.IsForSlip ? "message.closed_for_slip" : "message.closed_unproven");
        string who = Phrases.Say("message.closed_by", ("name", closure.By), ("reason", closure.Reason.TrimEnd('.')));
        return IsForPublic ? [why] : [why, who];
    }

    private string[] FactsOfFault(string english)
    {
        var retelling = new Retelling(Teller);
        string fault = ShortText.Cut(english, LongestFault);
        if (notice.Event is AlertEvent.Silenced or AlertEvent.Unsilenced)
        {
            return [retelling.Silence(fault)];
        }

        if (notice.Event != AlertEvent.Cleared)
        {
            return [retelling.Fault(fault)];
        }

        string past = Phrases.Say("message.fault_was", ("fault", retelling.GistOfFault(fault)));
        return Alert.Gauge is null ? [past] : [Phrases.Say("message.no_all_clear"), past];
    }
}
