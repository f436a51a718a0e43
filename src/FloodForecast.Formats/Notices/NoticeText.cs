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
    /// <summary>The characters that one SMS holds.</summary>
    private const int LongestShortText = 160;

    /// <summary>The short text cuts a place's name to make room for the facts, but to no fewer characters.</summary>
    private const int ShortestPlace = 12;

    /// <summary>A fault may quote a server at length. ntfy takes 4,096 bytes, and a character needs up to 3.</summary>
    private const int LongestFault = 1000;

    private const int LongestHeadline = 140;
    private const int LongestLevelName = 24;
    private const string Ellipsis = "...";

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
    public string Place => (Gauge?.Name ?? Alert.Gauge ?? $"FloodForecast {settings.Instance}").OneLine();

    /// <summary>The address of the gauge's page on the dashboard, or of the overview if there is no gauge.</summary>
    public string Link => settings.Link(Alert.Gauge is null ? "" : $"g/{Uri.EscapeDataString(Alert.Gauge)}");

    /// <summary>What happened and where, as in "Update, DANGER Quay".</summary>
    public string Title => $"{Heading()} {Place}";

    /// <summary>The title, cut to what CAP aggregators show.</summary>
    public string Headline => Cut(Title, LongestHeadline);

    /// <summary>At most 160 characters. The link goes last, and only if all else fits with it.</summary>
    public string Short
    {
        get
        {
            string heading = Heading();
            string facts = string.Join(' ', Facts(isBrief: true));
            int roomForPlace = LongestShortText - $"{heading} : {facts}".Length;
            string place = Cut(Place, Math.Max(ShortestPlace, roomForPlace));

            string text = $"{heading} {place}: {facts}";
            string withLink = $"{text} {Link}";
            return withLink.Length <= LongestShortText ? withLink : Cut(text, LongestShortText);
        }
    }

    /// <summary>All that is known, a sentence to a line.</summary>
    public IReadOnlyList<string> FullFacts => Facts(isBrief: false);

    /// <summary>The body of a message: <see cref="FullFacts"/>, and then the notice's time.</summary>
    public IReadOnlyList<string> Lines => [.. FullFacts, $"As of {TimeText.Date(notice.Time, Zone)}."];

    private Alert Alert => notice.Alert;

    /// <summary>The same notice, with the link that acknowledges it in a recipient's name.</summary>
    /// <param name="recipient">As people are to be told it: a mailbox, a telephone number or a channel's name.</param>
    public NoticeText For(string recipient) =>
        new(notice, settings) { IsForPublic = IsForPublic, AcknowledgeLink = LinkMaker?.Invoke(recipient) };

    /// <summary>Cuts between words, so that half a number is not read as a whole one.</summary>
    private static string Cut(string text, int longest)
    {
        if (text.Length <= longest)
        {
            return text;
        }

        int kept = longest - Ellipsis.Length;
        int lastSpace = text.LastIndexOf(' ', kept);

        // Some scripts have no spaces, and one long word may be most of what there is to say.
        bool keepsMost = lastSpace > kept / 2;
        if (keepsMost)
        {
            return text[..lastSpace].TrimEnd(' ', '.', ',', ':', ';') + Ellipsis;
        }

        bool splitsACharacter = char.IsHighSurrogate(text[kept - 1]);
        if (splitsACharacter)
        {
            kept--;
        }

        return text[..kept] + Ellipsis;
    }

    /// <summary>The title without its place. The level is in capitals while the alert is open.</summary>
    private string Heading()
    {
        string level = Alert.Fault is null
            ? Cut(Alert.Level.OneLine(), LongestLevelName).ToUpperInvariant()
            : FaultHeading();
        return notice.Event switch
        {
            AlertEvent.Raised or AlertEvent.Escalated => level,
            AlertEvent.Updated => $"Update, {level}",
            AlertEvent.Reminder => $"Reminder, {level}",
            AlertEvent.Unanswered => $"Nobody has answered, {level}",
            AlertEvent.Acknowledged => $"Acknowledged, {level}",
            AlertEvent.Cleared when Alert.Fault is not null => "Fault ended,",
            AlertEvent.Cleared => $"Cleared, {level.ToLowerInvariant()}",
            AlertEvent.Missed => $"Missed, {level.ToLowerInvariant()}",
            AlertEvent.Crossed => $"Crossed, {level}",
            AlertEvent.Closed => $"Closed, {level.ToLowerInvariant()}",
            AlertEvent.Silenced => "Silenced,",
            AlertEvent.Unsilenced => "Silence ended,",
            _ => "Test",
        };
    }

    private string FaultHeading() => Alert.IsInHighWater ? "URGENT FAULT" : "FAULT";

    /// <summary>A fault's first sentence says what it was. The rest is advice, which no longer holds.</summary>
    private string[] EndOf(string fault)
    {
        string past = $"The fault was: {fault.Split(". ")[0].TrimEnd('.')}.";
        return Alert.Gauge is null ? [past] : ["This is no all-clear for the river.", past];
    }

    private IReadOnlyList<string> Facts(bool isBrief)
    {
        if (notice.Event == AlertEvent.Test)
        {
            return ["This channel works. There is no flood."];
        }

        if (notice.Event == AlertEvent.Acknowledged)
        {
            return [$"Taken by {Alert.AcknowledgedBy?.OneLine()}."];
        }

        if (notice.Event == AlertEvent.Closed && Alert.Closure is { } closure)
        {
            string reason = closure.Reason.OneLine().TrimEnd('.');
            string why = closure.IsForSlip
                ? "It came from a wrong reading."
                : "The gauge has not shown that the river is low.";
            return IsForPublic ? [why] : [why, $"Closed by {closure.By.OneLine()}: {reason}."];
        }

        if (Alert.ExpectedFlood is null)
        {
            string fault = Cut(TimeText.Localised(Alert.Fault?.OneLine() ?? "", Zone), LongestFault);
            return notice.Event == AlertEvent.Cleared ? EndOf(fault) : [fault];
        }

        DisplayUnits usual = Gauge?.Units ?? DisplayUnits.Metric;
        DisplayUnits units = usual with { IsDischarge = Alert.ExpectedFlood.HasDischargeAlone };
        if (isBrief)
        {
            // A text message has no superscript in its alphabet, and one would halve what it can hold.
            units = units with { Discharge = units.Discharge.Replace('³', '3') };
        }

        var sentences = new FloodSentences(Alert.ExpectedFlood, units, Zone, isBrief) { Now = notice.Time };
        return sentences.For(notice.Event);
    }
}
