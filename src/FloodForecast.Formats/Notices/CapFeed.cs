using System.Xml.Linq;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Notices;

/// <summary>Writes the Atom feed that lists CAP messages, each of them in full.</summary>
/// <param name="sender">Names this installation, and never changes.</param>
internal sealed class CapFeed(SiteSettings settings, string sender)
{
    public const string MediaType = "application/atom+xml";

    private static readonly XNamespace Atom = "http://www.w3.org/2005/Atom";

    private string FeedId => $"urn:floodforecast:{sender}";

    /// <param name="entries">Newest first.</param>
    /// <param name="now">Its day dates a feed that has no entries, so that polls find it unchanged.</param>
    public XElement Of(IReadOnlyList<CapMessage> entries, Instant now)
    {
        Instant startOfDay = now.InUtc().Date.AtMidnight().InUtc().ToInstant();
        Instant updated = entries.Count > 0 ? entries.Max(message => message.Sent) : startOfDay;
        var link = new XElement(
            Atom + "link",
            new XAttribute("rel", "self"),
            new XAttribute("href", settings.Link("cap/feed.atom"))
        );
        return new XElement(
            Atom + "feed",
            new XElement(Atom + "id", FeedId),
            new XElement(Atom + "title", XmlCharacters.Safe(settings.Phrases.Say("cap.feed_title"))),
            new XElement(Atom + "updated", updated.Iso()),
            new XElement(Atom + "author", new XElement(Atom + "name", XmlCharacters.Safe(settings.Cap.SenderName))),
            link,
            entries.Select(Entry)
        );
    }

    private XElement Entry(CapMessage message)
    {
        string identifier = Uri.EscapeDataString(message.Identifier);
        var link = new XElement(
            Atom + "link",
            new XAttribute("rel", "alternate"),
            new XAttribute("type", CapMessage.MediaType),
            new XAttribute("href", settings.Link($"cap/{identifier}.xml"))
        );
        return new XElement(
            Atom + "entry",
            new XElement(Atom + "id", $"{FeedId}:{identifier}"),
            new XElement(Atom + "title", message.Part("headline").Value),
            new XElement(Atom + "updated", message.Sent.Iso()),
            link,
            new XElement(Atom + "content", new XAttribute("type", CapMessage.MediaType), XElement.Parse(message.Xml))
        );
    }
}
