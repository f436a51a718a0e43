using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Service.Web.Dashboard.Alerts;

/// <summary>A past notice, in words.</summary>
/// <param name="When">Its time, and a remark if a silence kept it back or it passed the alert on.</param>
internal sealed record HistoryEntry(string When, string Title, string Details)
{
    public static HistoryEntry Of(Notice notice, SiteSettings settings)
    {
        var text = new NoticeText(notice, settings);
        string time = TimeText.Date(notice.Time, text.Zone);
        string when = time + RemarkOn(notice);
        return new HistoryEntry(when, text.Title, string.Join(' ', text.FullFacts));
    }

    private static string RemarkOn(Notice notice)
    {
        if (notice.Event == AlertEvent.Unanswered)
        {
            return $", passed on so far to {string.Join(", ", notice.Alert.PassedTo)}";
        }

        return notice.Alert.IsMuted ? ", not sent" : "";
    }
}
