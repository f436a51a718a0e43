using System.Text.Json.Nodes;

namespace FloodForecast.Formats.Notices;

/// <summary>Writes a notice as an Adaptive Card, the form of message that Microsoft Teams takes.</summary>
internal static class AdaptiveCard
{
    public const string MediaType = "application/vnd.microsoft.card.adaptive";

    public static JsonObject Of(NoticeText text)
    {
        var body = new JsonArray(Paragraph(text.Title, weight: "Bolder"));
        foreach (string line in text.Lines)
        {
            body.Add(Paragraph(line, weight: "Default"));
        }

        return new JsonObject
        {
            ["type"] = "AdaptiveCard",
            ["version"] = "1.2",
            ["body"] = body,
            ["actions"] = Buttons(text),
            ["$schema"] = "http://adaptivecards.io/schemas/adaptive-card.json",
        };
    }

    /// <summary>Teams reads Markdown in a TextBlock, and none in a TextRun.</summary>
    private static JsonObject Paragraph(string words, string weight)
    {
        var run = new JsonObject
        {
            ["type"] = "TextRun",
            ["text"] = words,
            ["weight"] = weight,
        };
        return new JsonObject { ["type"] = "RichTextBlock", ["inlines"] = new JsonArray(run) };
    }

    private static JsonArray Buttons(NoticeText text)
    {
        var buttons = new JsonArray(Button(text.Phrases.Say("message.open_dashboard"), text.Link));
        if (text.AcknowledgeLink is { } link)
        {
            buttons.Insert(0, Button(text.AcknowledgeLabel, link));
        }

        return buttons;
    }

    private static JsonObject Button(string title, string link) =>
        new()
        {
            ["type"] = "Action.OpenUrl",
            ["title"] = title,
            ["url"] = link,
        };
}
