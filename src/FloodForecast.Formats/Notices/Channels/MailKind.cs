using FloodForecast.Formats.Settings;
using MimeKit;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>Plain-text mail. The channel's address is the SMTP server's.</summary>
internal sealed class MailKind : ChannelKind
{
    public const string SenderFlaw = "'from' must be one address";

    public static readonly ExtraKey Username = new("username") { ExpandsVariables = true };

    public static readonly ExtraKey From = new("from")
    {
        RequiredExample = "floods@example.org",
        MistakeIn = MailAddresses.MistakeIn,
    };

    public static readonly ExtraKey To = new("to")
    {
        RequiredExample = "[duty@example.org]",
        IsList = true,
        MistakeIn = MailAddresses.MistakeIn,
    };

    public override string Key => "mail";

    public override string[] Schemes => ["smtp", "smtps"];

    public override string CredentialKey => "password";

    public override IReadOnlyList<ExtraKey> ExtraKeys => [Username, From, To];

    public static string Body(NoticeText text) =>
        string.Join('\n', [text.Title, "", .. text.Lines, "", .. text.LinkLines, ""]);

    /// <summary>Null unless there is exactly one.</summary>
    public static MailboxAddress? Sender(ChannelSettings channel) =>
        MailAddresses.In(channel.ValuesOf(From.Name)[0]) is [MailboxAddress only] ? only : null;

    /// <summary>An address that is listed twice is there once.</summary>
    public static MailboxAddress[] Recipients(ChannelSettings channel)
    {
        IEnumerable<MailboxAddress> listed = channel.ValuesOf(To.Name).SelectMany(MailAddresses.In);
        return [.. listed.DistinctBy(mailbox => mailbox.Address, StringComparer.OrdinalIgnoreCase)];
    }

    public override string? FlawIn(ChannelSettings channel)
    {
        if (Sender(channel) is null)
        {
            return SenderFlaw;
        }

        string[] recipients = channel.ValuesOf(To.Name);
        if (recipients.Length == 0)
        {
            return $"'to' is empty. Give a list such as {To.RequiredExample}";
        }

        return recipients.Select(MailAddresses.FlawIn).FirstOrDefault(flaw => flaw is not null);
    }
}
