using System.Text.RegularExpressions;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>Pushover. What rings has its emergency priority, and a ticket is that message's receipt.</summary>
internal sealed partial class PushoverKind : PagingKind
{
    private const int LongestTitle = 250;
    private const int LongestMessage = 1024;
    private const int LongestUrl = 512;
    private const int LongestUrlTitle = 100;
    private const int KeyCharactersShown = 4;

    private const string RetrySeconds = "60";

    /// <summary>Pushover stops after 50 repeats anyway.</summary>
    private const string ExpireSeconds = "3000";

    private static readonly TimeSpan RestWhenSpent = TimeSpan.FromMinutes(5);

    private static readonly ExtraKey To = Recipient.Key(
        "[\"Ana <${ANA_KEY}>\"]",
        text => UserKey().IsMatch(text),
        "give a user's or a group's key, which is 30 letters and digits"
    );

    public override string Key => "pushover";

    public override bool OpensPages => true;

    public override IReadOnlyList<ExtraKey> ExtraKeys => [To];

    public override IReadOnlyList<Recipient> RecipientsOf(ChannelSettings channel) =>
        Recipient.ListOf(channel.ValuesOf(To.Name), key => $"user {string.Concat(key.Take(KeyCharactersShown))}");

    public override Post Compose(ChannelSettings channel, NoticeText text, Recipient recipient)
    {
        Dictionary<string, string> fields = new()
        {
            ["token"] = TokenOf(channel),
            ["user"] = recipient.Address,
            ["title"] = Fit(text.Title, LongestTitle),
            ["message"] = Fit(string.Join('\n', text.Lines), LongestMessage),
            ["priority"] = text.Notice.Event == AlertEvent.Test ? "0" : "-1",
        };
        if (LinksOf(text)[0] is { Address.Length: <= LongestUrl } link)
        {
            fields["url"] = link.Address;
            fields["url_title"] = Fit(link.Label, LongestUrlTitle);
        }

        if (text.Notice.IsUrgent)
        {
            fields["priority"] = "2";
            fields["retry"] = RetrySeconds;
            fields["expire"] = ExpireSeconds;
        }

        return Post.OfForm(AddressOf(channel, "1/messages.json"), fields);
    }

    public override Outcome? Read(Answer answer, Notice notice) =>
        (answer.Status, answer.At("status")) switch
        {
            (200, "1") => new Outcome.Delivered(answer.At("receipt")),
            (429, _) => new Outcome.Busy("Pushover's allowance for the month may be spent", RestWhenSpent),
            (>= 400 and < 500, "0") => new Outcome.Refused($"Pushover refused {Culprit(answer)}"),
            _ => null,
        };

    public override Post Enquire(ChannelSettings channel, string ticket)
    {
        string token = Uri.EscapeDataString(TokenOf(channel));
        return Post.Query(AddressOf(channel, $"1/receipts/{Uri.EscapeDataString(ticket)}.json?token={token}"));
    }

    public override PageState? StateIn(Answer answer) =>
        (answer.At("acknowledged"), answer.At("expired")) switch
        {
            ("1", _) => PageState.Acknowledged,
            (_, "1") => PageState.Expired,
            ("0", _) => PageState.Ringing,
            _ => null,
        };

    public override Post Quieten(ChannelSettings channel, string ticket, bool hasEnded)
    {
        Uri cancel = AddressOf(channel, $"1/receipts/{Uri.EscapeDataString(ticket)}/cancel.json");
        return Post.OfForm(cancel, new() { ["token"] = TokenOf(channel) });
    }

    /// <summary>Pushover marks the field that it objects to.</summary>
    private static string Culprit(Answer answer)
    {
        if (answer.At("token") is not null)
        {
            return "the 'token'";
        }

        return answer.At("user") is null ? "the message" : "the user's key, or the user has no device";
    }

    [GeneratedRegex(@"^[A-Za-z0-9]{30}\z")]
    private static partial Regex UserKey();
}
