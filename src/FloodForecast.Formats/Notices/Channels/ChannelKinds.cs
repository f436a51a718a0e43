namespace FloodForecast.Formats.Notices.Channels;

/// <summary>
/// Every kind of notification channel. To add one that posts to a URL, write a <see cref="PostingKind"/> in this folder
/// and add it to <see cref="All"/>.
/// </summary>
internal static class ChannelKinds
{
    /// <summary>In the order that messages list them. An entry that names no kind is read as the first.</summary>
    public static readonly IReadOnlyList<ChannelKind> All =
    [
        new WebhookKind(),
        new SlackKind(),
        new TeamsKind(),
        new NtfyKind(),
        new MailKind(),
        new SmsKind(),
        new VoiceKind(),
        new PagerDutyKind(),
        new TelegramKind(),
        new PushoverKind(),
    ];

    /// <exception cref="InvalidOperationException">No kind has the key.</exception>
    public static ChannelKind WithKey(string key) => All.Single(kind => kind.Key == key);
}
