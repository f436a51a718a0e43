using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>Messages from a Telegram bot. They have no parse_mode, so that all of the text is plain.</summary>
internal sealed partial class TelegramKind : PagingKind
{
    private const int LongestText = 4096;

    private static readonly ExtraKey To = Recipient.Key(
        "[\"Ana <123456789>\"]",
        text => ChatId().IsMatch(text),
        "give a chat's id, such as 123456789 or -1001234567890, or a public channel's @name"
    );

    public override string Key => "telegram";

    public override IReadOnlyList<ExtraKey> ExtraKeys => [To];

    public override IReadOnlyList<Recipient> RecipientsOf(ChannelSettings channel) =>
        Recipient.ListOf(channel.ValuesOf(To.Name), chat => chat);

    public override string? FlawIn(ChannelSettings channel)
    {
        bool isToken = ExtraKey.IsUnfilled(TokenOf(channel)) || Token().IsMatch(TokenOf(channel));
        return base.FlawIn(channel) ?? (isToken ? null : "a bot's token is a number, a colon, and letters and digits");
    }

    public override Post Compose(ChannelSettings channel, NoticeText text, Recipient recipient)
    {
        string links = string.Concat(LinksOf(text).Select(link => $"\n{link.Label}: {link.Address}"));
        string words = string.Join('\n', [text.Title, .. text.Lines]);
        var message = new JsonObject
        {
            ["chat_id"] = recipient.Address,
            ["text"] = Fit(words, LongestText - links.Length) + links,
            ["disable_notification"] = !text.Notice.IsUrgent && text.Notice.Event != AlertEvent.Test,
            ["link_preview_options"] = new JsonObject { ["is_disabled"] = true },
        };
        return Post.OfJson(AddressOf(channel, $"bot{TokenOf(channel)}/sendMessage"), message);
    }

    public override Outcome? Read(Answer answer, Notice notice)
    {
        if (answer.At("ok") == "true")
        {
            return new Outcome.Delivered();
        }

        if (answer.At("parameters", "migrate_to_chat_id") is { } chat)
        {
            return new Outcome.Moved(chat);
        }

        if (int.TryParse(answer.At("parameters", "retry_after"), out int seconds))
        {
            return new Outcome.Busy("Telegram asks for a rest", TimeSpan.FromSeconds(seconds));
        }

        if (answer.Status is 400 or 403 && answer.At("description") is { } description)
        {
            string said = description.OneLine();
            return new Outcome.Undelivered($"Telegram says '{said}'. The person must have started the bot");
        }

        return null;
    }

    [GeneratedRegex(@"^(-?[0-9]{1,19}|@[A-Za-z0-9_]+)\z")]
    private static partial Regex ChatId();

    [GeneratedRegex(@"^[0-9]+:[A-Za-z0-9_-]+\z")]
    private static partial Regex Token();
}
