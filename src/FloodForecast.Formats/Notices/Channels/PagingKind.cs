using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>
/// A kind of channel whose service takes a request for each recipient, and whose answer may not be the end of the
/// matter. It only composes requests and reads answers. The daemon sends them, and remembers what is under way.
/// </summary>
internal abstract class PagingKind : ChannelKind
{
    public sealed override string[] Schemes => ["http", "https"];

    public sealed override string CredentialKey => "token";

    /// <summary>Whether a notice is worth sending only while it may wake someone, as a call is.</summary>
    public virtual bool OnlyRings => false;

    /// <summary>Whether what it delivers rings or stays open until <see cref="Quieten"/> stops it.</summary>
    public virtual bool OpensPages => false;

    public abstract IReadOnlyList<Recipient> RecipientsOf(ChannelSettings channel);

    /// <summary>False for a notice that this kind has no good way to tell.</summary>
    public virtual bool Takes(ChannelSettings channel, Notice notice) => true;

    /// <param name="text">It has the recipient's own link.</param>
    public abstract Post Compose(ChannelSettings channel, NoticeText text, Recipient recipient);

    /// <summary>Reads the answer to <see cref="Compose"/> or <see cref="Enquire"/>.</summary>
    /// <returns>Null if it is not one of the service's own, or says no more than its status does.</returns>
    public abstract Outcome? Read(Answer answer, Notice notice);

    /// <summary>Asks what has become of a ticket. Null if the service cannot be asked.</summary>
    public virtual Post? Enquire(ChannelSettings channel, string ticket) => null;

    /// <summary>Whether an answer to <see cref="Enquire"/> says that the recipient has acknowledged.</summary>
    /// <returns>Null if it does not say.</returns>
    public virtual PageState? StateIn(Answer answer) => null;

    /// <summary>Stops a delivered page from ringing. Null for a kind whose pages ring once.</summary>
    /// <param name="hasEnded">Whether the alert is over. If not, it has only been acknowledged.</param>
    public virtual Post? Quieten(ChannelSettings channel, string ticket, bool hasEnded) => null;

    public override string? FlawIn(ChannelSettings channel)
    {
        if (TokenOf(channel) == "")
        {
            return "give its 'token'";
        }

        return RecipientsOf(channel).Count == 0 ? "'to' is empty" : null;
    }

    protected static string TokenOf(ChannelSettings channel) => channel.Credential?.Reveal().Trim() ?? "";

    /// <summary>A path under the address that was given under the kind's key.</summary>
    protected static Uri AddressOf(ChannelSettings channel, string path) =>
        new($"{channel.Url.Reveal().TrimEnd('/')}/{path}");

    /// <summary>Where a notice leads: to its acknowledgement if it has one, and then to its gauge.</summary>
    protected static List<(string Label, string Address)> LinksOf(NoticeText text)
    {
        List<(string, string)> links = [(text.Phrases.Say("button.gauge"), text.Link)];
        if (text.AcknowledgeLink is { } link)
        {
            links.Insert(0, (text.AcknowledgeLabel, link));
        }

        return links;
    }

    /// <summary>Cuts a text to what a service takes, and never within a character.</summary>
    protected static string Fit(string text, int longest)
    {
        const string Ellipsis = "...";
        if (text.Length <= longest)
        {
            return text;
        }

        int kept = longest - Ellipsis.Length;
        return text[..(char.IsHighSurrogate(text[kept - 1]) ? kept - 1 : kept)] + Ellipsis;
    }
}

/// <summary>How a page that rings until it is answered stands.</summary>
internal enum PageState
{
    Ringing,
    Acknowledged,
    Expired,
}
