using System.Text;
using System.Web;
using System.Xml.Linq;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Tests.Configuration;

namespace FloodForecast.Formats.Tests.Notices;

public class PagingKindTests
{
    private const string Link = "https://floods.example/a/AbC-123_xyzAbC-123_xyz";
    private const string Twilio = "account: AC1, token: t, from: '+15555550199'";

    private static readonly ChannelSettings Channel = new("pager", "sms", new Secret("http://127.0.0.1:9"));

    [Theory]
    [InlineData("12 m³/s – “Mill’s” → Köln", "12 m3/s - \"Mill's\" -> Köln")]
    [InlineData("Köln…", "Köln...")]
    [InlineData("Wisła – 12 m³/s", "Wisła – 12 m³/s")]
    [InlineData("– https://x.example/a–b", "– https://x.example/a–b")]
    public void A_text_stays_in_the_small_alphabet_unless_a_name_or_a_link_forbids(string text, string sent) =>
        Assert.Equal(sent, GsmAlphabet.Fit(text));

    [Theory]
    [InlineData("sms")]
    [InlineData("pagerduty")]
    [InlineData("telegram")]
    [InlineData("pushover")]
    public void The_recipients_link_is_whole_however_long_the_name(string kind) =>
        Assert.Contains(Link, Uri.UnescapeDataString(Body(kind, string.Concat(Enumerable.Repeat("Mill ", 1000)))));

    [Fact]
    public void A_call_says_its_words_twice_in_full_and_no_address()
    {
        XElement say = Assert.Single(Twiml("Quay https://quay.example").Elements());

        Assert.Equal(("Say", "2"), (say.Name.LocalName, (string?)say.Attribute("loop")));
        Assert.Equal("en-GB", (string?)say.Attribute("language"));
        Assert.Contains("6.00 metres", say.Value);
        Assert.Contains("Monday 08:00", say.Value);
        Assert.Contains("6.54 metres (6.10 to 7.02)", say.Value);
        Assert.DoesNotMatch("http|CEST", say.Value);
    }

    [Fact]
    public void Any_name_stays_text_in_a_call_and_within_Twilios_limit()
    {
        string[] pieces = ["</Say>", "<Dial>1</Dial>", "&", "&&&&&&&&", "]]>", "\"", "🌊", "+", "%", Quay.HostileName];
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            XElement twiml = Twiml(string.Concat(random.GetItems(pieces, random.Next(1, 200))));

            Assert.Equal("Say", Assert.Single(twiml.Descendants()).Name);
            Assert.InRange(twiml.ToString(SaveOptions.DisableFormatting).Length, 1, 4000);
        }
    }

    [Theory]
    [InlineData("sms", $"{Twilio}, to: ['0555 0100']", "country's code")]
    [InlineData("voice", $"{Twilio}, to: ['+15555550100, +15555550101']", "country's code")]
    [InlineData("voice", "account: AC1, token: t, from: Floods, to: ['+15555550100']", "country's code")]
    [InlineData("sms", "account: ../x, token: t, from: Floods, to: ['+15555550100']", "starts with AC")]
    [InlineData("telegram", "token: '1:a', to: [ana]", "a chat's id")]
    [InlineData("pushover", "token: t, to: [s3cret]", "30 letters")]
    public void An_address_that_could_not_work_is_a_mistake(string kind, string keys, string advice)
    {
        string mistake = RiverYaml.OnlyMistake(
            $"gauges: {{ town: {{}} }}\nnotify: [{{ {kind}: 'http://127.0.0.1:9', {keys} }}]"
        );

        Assert.Contains(advice, mistake);
        Assert.DoesNotContain("s3cret", mistake);
    }

    [Fact]
    public void Each_address_is_one_recipient_with_a_name_of_its_own()
    {
        List<Recipient> recipients = Recipient.ListOf(["Ana <+1 23>", "+1-23", "ana <+456>", "-789"], address =>
            address
        );

        Assert.Equal([new("Ana", "+123"), new("ana (2)", "+456"), new("-789", "-789")], recipients);
    }

    private static XElement Twiml(string name) =>
        XElement.Parse(HttpUtility.ParseQueryString(Body("voice", name))["Twiml"]!);

    private static string Body(string kind, string name)
    {
        var text = new NoticeText(Quay.Flood.Noticed(AlertEvent.Raised, Quay.Now), Quay.Settings(name))
        {
            LinkMaker = _ => Link,
        };
        Post post = ((PagingKind)ChannelKinds.WithKey(kind)).Compose(Channel, text.For("Ana"), new("Ana", "1"));
        return Encoding.UTF8.GetString(post.Body);
    }
}
