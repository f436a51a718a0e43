using System.Text.RegularExpressions;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>Text messages through Twilio.</summary>
internal sealed partial class SmsKind : TwilioKind
{
    /// <summary>Without it, Twilio may keep a warning in its queue for ten hours.</summary>
    private const string ValiditySeconds = "600";

    private static readonly ExtraKey From = new("from")
    {
        RequiredExample = "\"+15555550199\"",
        ExpandsVariables = true,
        MistakeIn = text => IsSender(text) ? null : $"{NumberAdvice}, or a name of up to 11 letters and digits",
    };

    public override string Key => "sms";

    public override IReadOnlyList<ExtraKey> ExtraKeys => [Account, From, To];

    protected override string Resource => "Messages";

    public override Post Compose(ChannelSettings channel, NoticeText text, Recipient recipient)
    {
        string sender = SenderOf(channel);
        Dictionary<string, string> fields = new()
        {
            ["To"] = recipient.Address,
            [MessagingService().IsMatch(sender) ? "MessagingServiceSid" : "From"] = sender,
            ["Body"] = GsmAlphabet.Fit(text.Short),
            ["ValidityPeriod"] = ValiditySeconds,
        };
        return Create(channel, fields);
    }

    /// <summary><c>sent</c> is no end: it says only that a carrier has the message.</summary>
    protected override Outcome? EndIn(Answer answer) =>
        answer.At("status") switch
        {
            "delivered" or "read" => new Outcome.Delivered(),
            "undelivered" or "failed" or "canceled" => Failure(answer.At("status"), answer.At("error_code")),
            _ => null,
        };

    private static Outcome Failure(string? status, string? code)
    {
        const string OptedOut = "21610";
        string cause = $"the message ended as '{status}'{Explain(code)}";
        return code == OptedOut ? new Outcome.Refused(cause) : new Outcome.Undelivered(cause);
    }

    private static bool IsSender(string text) =>
        ExtraKey.IsUnfilled(text) || IsNumber(text) || SenderName().IsMatch(text) || MessagingService().IsMatch(text);

    /// <summary>A name or a short code.</summary>
    [GeneratedRegex(@"^[0-9A-Za-z ]{1,11}\z")]
    private static partial Regex SenderName();

    [GeneratedRegex(@"^MG[0-9a-fA-F]{32}\z")]
    private static partial Regex MessagingService();
}
