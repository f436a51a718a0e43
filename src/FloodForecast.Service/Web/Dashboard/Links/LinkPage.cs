using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web.Dashboard.Links;

/// <summary>What a link shows. Whoever holds the link sees it, so it tells of one alert at most.</summary>
/// <param name="Verdict">Why there is no button. Null if there is one.</param>
internal sealed record LinkPage(int Status, string Title, string? Verdict)
{
    private const string WhatToDo = "Use the link in your newest message, or acknowledge on the dashboard.";

    public static readonly LinkPage Unknown = new(
        StatusCodes.Status404NotFound,
        "This link is not valid",
        $"✕ Nothing was acknowledged. The link may have been cut short or changed. {WhatToDo}"
    );

    private static readonly LinkPage Expired = new(
        StatusCodes.Status410Gone,
        "This link has expired",
        $"✕ Nothing was acknowledged. {WhatToDo}"
    );

    private static readonly LinkPage Ended = new(
        StatusCodes.Status410Gone,
        "This alert has ended",
        $"There is nothing to acknowledge with this link, but there may be a newer alert. {WhatToDo}"
    );

    /// <summary>The alert with today's figures.</summary>
    public IReadOnlyList<string> Lines { get; private init; } = [];

    /// <summary>In whose name the button acknowledges.</summary>
    public string? Recipient { get; private init; }

    public static LinkPage Of(AcknowledgementLink link, Database database, SiteSettings settings, Instant now)
    {
        LinkState state = link.StateAt(now);
        if (state == LinkState.Expired)
        {
            return Expired;
        }

        if (link.Open is not { } open)
        {
            return Ended;
        }

        var text = new NoticeText(database.AsItStands(settings, open, now), settings);
        int status = state == LinkState.Overtaken ? StatusCodes.Status409Conflict : StatusCodes.Status200OK;
        return new LinkPage(status, text.Title, VerdictOn(open, state))
        {
            Lines = text.Lines,
            Recipient = link.Recipient,
        };
    }

    private static string? VerdictOn(Alert open, LinkState state) =>
        state switch
        {
            LinkState.Acknowledged => $"✓ Acknowledged by {open.AcknowledgedBy}.",
            LinkState.Overtaken => $"✕ Not acknowledged. The alert has got worse since that message. {WhatToDo}",
            _ => null,
        };
}
