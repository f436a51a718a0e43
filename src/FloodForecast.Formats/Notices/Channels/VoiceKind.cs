using System.Xml.Linq;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>Telephone calls through Twilio, which speaks the notice. No public address is needed.</summary>
internal sealed class VoiceKind : TwilioKind
{
    /// <summary>Twilio takes 4,000 characters of TwiML, and escaping makes up to five of one.</summary>
    private const int LongestSpeech = 750;

    private const string RingSeconds = "45";

    private static readonly ExtraKey From = new("from")
    {
        RequiredExample = "\"+15555550199\"",
        ExpandsVariables = true,
        MistakeIn = text => ExtraKey.IsUnfilled(text) || IsNumber(text) ? null : NumberAdvice,
    };

    public override string Key => "voice";

    public override IReadOnlyList<ExtraKey> ExtraKeys => [Account, From, To];

    public override bool OnlyRings => true;

    protected override string Resource => "Calls";

    /// <summary>Nobody is called to be told that a call was not answered, which would keep that fault open.</summary>
    public override bool Takes(ChannelSettings channel, Notice notice)
    {
        bool isOwnFault =
            notice.Alert.Fault?.StartsWith($"delivery by {channel.Name}:", StringComparison.Ordinal) == true;
        return notice.Event == AlertEvent.Test || (notice.IsUrgent && !isOwnFault);
    }

    public override Post Compose(ChannelSettings channel, NoticeText text, Recipient recipient)
    {
        Dictionary<string, string> fields = new()
        {
            ["To"] = recipient.Address,
            ["From"] = SenderOf(channel),
            ["Twiml"] = Twiml(text),
            ["Timeout"] = RingSeconds,
            ["MachineDetection"] = "Enable",
        };
        return Create(channel, fields);
    }

    protected override Outcome? EndIn(Answer answer) =>
        answer.At("status") switch
        {
            "completed" when IsMachine(answer.At("answered_by")) => new Outcome.Undelivered("voicemail took the call"),
            "completed" => new Outcome.Delivered(),
            "busy" => new Outcome.Undelivered("the line was busy"),
            "no-answer" => new Outcome.Undelivered("nobody answered the call"),
            "failed" or "canceled" => new Outcome.Undelivered("the call could not be put through"),
            _ => null,
        };

    private static bool IsMachine(string? answeredBy) =>
        answeredBy == "fax" || answeredBy?.StartsWith("machine", StringComparison.Ordinal) == true;

    /// <summary>It is said twice, since someone who has just woken misses the start.</summary>
    private static string Twiml(NoticeText text)
    {
        var say = new XElement(
            "Say",
            new XAttribute("language", Speech.LanguageOf(text)),
            new XAttribute("loop", 2),
            XmlCharacters.Safe(Fit(Speech.Of(text), LongestSpeech))
        );
        return new XElement("Response", say).ToString(SaveOptions.DisableFormatting);
    }
}
