using System.Text.Json.Nodes;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Notices.Channels;

namespace FloodForecast.Formats.Tests.Notices;

public class NoticePayloadsTests
{
    private readonly NoticeText _text = Quay.Raised(Quay.HostileName);

    [Fact]
    public void A_name_stays_text_in_Slack()
    {
        JsonNode slack = NoticePayloads.Slack(_text);

        Assert.StartsWith(
            "DANGER &lt;b&gt;Mill&lt;/b&gt; &amp; \"Weir\" &lt;!channel&gt; [x](y)  Bcc",
            (string?)slack["text"]
        );
        Assert.False((bool?)slack["mrkdwn"]);
    }

    [Fact]
    public void Mail_and_each_chat_carry_the_link_that_acknowledges()
    {
        const string Link = "https://floods.example/a/signed";
        var text = new NoticeText(_text.Notice, Quay.Settings("Quay")) { AcknowledgeLink = Link };

        JsonNode card = NoticePayloads.Teams(text)["attachments"]![0]!["content"]!;
        Assert.Contains($"\nAcknowledge: {Link}\n", MailKind.Body(text));
        Assert.Contains($"\nAcknowledge: {Link}\n", (string?)NoticePayloads.Slack(text)["text"]);
        Assert.Equal(Link, (string?)card["actions"]![0]!["url"]);
        Assert.Equal(Link, (string?)NoticePayloads.Ntfy(text, "floods")["actions"]![0]!["url"]);
    }

    [Fact]
    public void A_name_stays_text_in_Teams()
    {
        JsonNode teams = NoticePayloads.Teams(_text);

        JsonNode attachment = teams["attachments"]![0]!;
        JsonArray blocks = attachment["content"]!["body"]!.AsArray();
        Assert.Equal("message", (string?)teams["type"]);
        Assert.Equal("application/vnd.microsoft.card.adaptive", (string?)attachment["contentType"]);
        Assert.All(blocks, block => Assert.Equal("TextRun", (string?)block!["inlines"]![0]!["type"]));
    }

    [Fact]
    public void A_new_flood_goes_to_its_ntfy_topic_at_the_highest_priority()
    {
        JsonNode ntfy = NoticePayloads.Ntfy(_text, "floods");

        Assert.Equal("floods", (string?)ntfy["topic"]);
        Assert.Equal(5, (int?)ntfy["priority"]);
        Assert.Equal(_text.Title, (string?)ntfy["title"]);
    }
}
