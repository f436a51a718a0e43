using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Pages;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Alerts;

/// <summary>An open alert, with today's figures.</summary>
/// <param name="Look">The same as on its gauge's own card. Null for a fault.</param>
internal sealed record AlertCard(Alert Alert, LevelLook? Look, string Title, string Details)
{
    public string Style => Look?.Style ?? CardStyle.Unsure;

    public string Badge => Look?.Badge ?? "✕ fault";

    public static AlertCard Of(Alert alert, PageSource source)
    {
        Notice today = source.Database.AsItStands(source.Settings, alert, source.Now);
        var text = new NoticeText(today, source.Settings);
        LevelLook? look = alert.Fault is null ? LevelLook.Of(source.Settings, today.Alert) : null;
        return new AlertCard(today.Alert, look, text.Title, string.Join(' ', text.Lines));
    }
}
