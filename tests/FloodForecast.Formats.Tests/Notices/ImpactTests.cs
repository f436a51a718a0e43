using System.Text.Json.Nodes;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Tests.Configuration;

namespace FloodForecast.Formats.Tests.Notices;

public class ImpactTests
{
    private const string Page = "https://floods.example/g/town";

    [Fact]
    public void The_short_text_says_what_floods_and_what_to_do()
    {
        Assert.Equal(
            "DANGER Quay: 6.00 m expected Mon 08:00 CEST (83%). At 6.00 m: Mill Lane floods. "
                + $"Peak 6.5 m (6.1-7.0) Mon 12:00 CEST. Now 4.12 m. Degraded. Action: Close the ford. {Page}",
            Told(AlertEvent.Raised, Site()).Short
        );
    }

    [Fact]
    public void A_message_in_German_has_its_days_and_commas_and_leaves_the_agencys_words_alone()
    {
        string[] expected =
        [
            "6,00 m erwartet Mo 08:00 CEST (83%).",
            "Ab 6,00 m: B4.2 {height} <b>gesperrt</b>!",
            "Maßnahme: Close the ford.",
            "Scheitel 6,54 m (6,10 bis 7,02) Mo 12:00 CEST.",
            "Jetzt 4,12 m, gemessen Mo 03:00 CEST.",
            "Die Vorhersage ist eingeschränkt: seit 1h kein Messwert von upper.",
            "Stand: Mo 6. Jul 03:00 CEST.",
        ];

        NoticeText text = Told(AlertEvent.Raised, Site("B4.2 {height} <b>gesperrt</b>!", "de"));

        Assert.Equal("GEFAHR Quay", text.Title);
        Assert.Equal(expected, text.Lines);
    }

    [Fact]
    public void A_long_impact_gives_way_to_the_figures_and_the_recipients_link()
    {
        const string Own = "https://floods.example/a/0123456789abcdefghijklmnopqrstuvwxyz";
        Notice raised = Quay.Flood.Noticed(AlertEvent.Raised, Quay.Now);
        SiteSettings site = Site(string.Join(' ', Enumerable.Repeat("Mill Lane floods.", 16)));

        string text = new NoticeText(raised, site) { AcknowledgeLink = Own }.Short;

        Assert.Contains("(83%). At 6.00 m: Mill Lane floods.", text);
        Assert.EndsWith($"... Peak 6.5 m (6.1-7.0) Mon 12:00 CEST. Now 4.12 m. Degraded. {Own}", text);
        Assert.InRange(text.Length, 290, 306);
    }

    [Fact]
    public void Every_event_has_a_heading_of_its_own_and_keeps_its_link()
    {
        SiteSettings site = Site(language: "de");
        AlertEvent[] events = [.. Enum.GetValues<AlertEvent>().Except([AlertEvent.Escalated])];

        NoticeText[] texts = [.. events.Select(happened => Told(happened, site))];

        Assert.Distinct(texts.Select(text => text.Title));
        Assert.All(texts, text => Assert.EndsWith(Page, text.Short));
        Assert.All(texts, text => Assert.DoesNotContain('{', text.Short + string.Concat(text.Lines)));
    }

    [Fact]
    public void The_payload_has_both_until_the_alert_ends()
    {
        JsonNode open = NoticePayloads.Plain(Told(AlertEvent.Raised, Site()));
        JsonNode ended = NoticePayloads.Plain(Told(AlertEvent.Cleared, Site()));

        Assert.Equal(("Mill Lane floods", "Close the ford"), ((string?)open["impact"], (string?)open["action"]));
        Assert.DoesNotMatch("Mill Lane|ford", ended.ToJsonString());
    }

    [Fact]
    public void CAP_has_the_language_and_describes_the_impact_and_instructs_with_the_action()
    {
        Notice raised = Quay.Flood.Noticed(AlertEvent.Raised, Quay.Now);

        CapMessage message = new CapMessages(Site(language: "de"), "sender").Message(raised, [], Quay.Now);

        Assert.Equal(("de", "Hochwasser"), (message.Part("language").Value, message.Part("event").Value));
        Assert.Contains("\nAb 6,00 m: Mill Lane floods.\nScheitel", message.Part("description").Value);
        Assert.Equal("Close the ford\nKeep away.", message.Part("instruction").Value);
        Assert.False(new CapMessages(Site(language: "de"), "sender").IsDue(raised.Alert, message, Quay.Now));
        Assert.True(new CapMessages(Site("The school floods", "de"), "sender").IsDue(raised.Alert, message, Quay.Now));
    }

    [Fact]
    public void The_sample_is_of_a_level_with_an_impact() =>
        Assert.StartsWith(
            "DANGER Quay: 6.00 m expected Mon 06:00 CEST (80%). At 6.00 m: Mill Lane floods.",
            SampleNotice.Of(Site(), Quay.Now)?.Short
        );

    private static NoticeText Told(AlertEvent happened, SiteSettings site) =>
        new(Quay.Flood.Noticed(happened, Quay.Now), site);

    private static SiteSettings Site(string impact = "Mill Lane floods", string language = "en") =>
        RiverYaml.Parse(
            $$"""
            language: {{language}}
            time_zone: Europe/Berlin
            http: { public_url: "https://floods.example" }
            cap: { instruction: Keep away. }
            gauges:
              town:
                name: Quay
                levels: { warning: 4, danger: { stage: 6, impact: "{{impact}}", action: Close the ford } }
            """
        );
}
