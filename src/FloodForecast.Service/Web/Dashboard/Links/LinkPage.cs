using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Wording;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web.Dashboard.Links;

/// <summary>What a link shows. Whoever holds the link sees it, so it tells of one alert at most.</summary>
/// <param name="Verdict">Why there is no button. Null if there is one.</param>
internal sealed record LinkPage(PhraseBook Phrases, int Status, string Title, string? Verdict)
{
    /// <summary>The alert with today's figures.</summary>
    public IReadOnlyList<string> Lines { get; private init; } = [];

    /// <summary>Null unless the page shows a flood.</summary>
    public LevelLook? Look { get; private init; }

    /// <summary>In whose name the button acknowledges.</summary>
    public string Recipient { get; private init; } = "";

    public static LinkPage Unknown(PhraseBook phrases) =>
        new(
            phrases,
            StatusCodes.Status404NotFound,
            phrases.Say("link.invalid_title"),
            $"✕ {WithAdvice(phrases, "link.invalid")}"
        );

    public static LinkPage Of(AcknowledgementLink link, Database database, SiteSettings settings, Instant now)
    {
        PhraseBook phrases = settings.Phrases;
        LinkState state = link.StateAt(now);
        if (state == LinkState.Expired)
        {
            return Expired(phrases);
        }

        if (link.Open is not { } open)
        {
            return Ended(phrases);
        }

        Notice today = database.AsItStands(settings, open, now);
        var text = new NoticeText(today, settings);
        int status = state == LinkState.Overtaken ? StatusCodes.Status409Conflict : StatusCodes.Status200OK;
        return new LinkPage(phrases, status, text.Title, VerdictOn(open, state, phrases))
        {
            Lines = text.Lines,
            Look = open.Fault is null ? LevelLook.Of(settings, today.Alert) : null,
            Recipient = link.Recipient,
        };
    }

    private static LinkPage Expired(PhraseBook phrases) =>
        new(
            phrases,
            StatusCodes.Status410Gone,
            phrases.Say("link.expired_title"),
            $"✕ {WithAdvice(phrases, "link.expired")}"
        );

    private static LinkPage Ended(PhraseBook phrases) =>
        new(phrases, StatusCodes.Status410Gone, phrases.Say("link.ended_title"), WithAdvice(phrases, "link.ended"));

    private static string? VerdictOn(Alert open, LinkState state, PhraseBook phrases) =>
        state switch
        {
            LinkState.Acknowledged => $"✓ {phrases.Say("link.acknowledged", ("name", open.AcknowledgedBy ?? ""))}",
            LinkState.Overtaken => $"✕ {WithAdvice(phrases, "link.overtaken")}",
            _ => null,
        };

    private static string WithAdvice(PhraseBook phrases, string key) =>
        $"{phrases.Say(key)} {phrases.Say("link.what_to_do")}";
}
