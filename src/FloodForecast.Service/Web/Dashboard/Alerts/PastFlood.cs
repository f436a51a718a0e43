using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Service.Web.Dashboard.Alerts;

/// <summary>A flood alert in the list of reports.</summary>
/// <param name="Details">When it was raised, and the levels that it had.</param>
internal sealed record PastFlood(string Link, string Place, string Details)
{
    /// <summary>The address of a flood alert's report, relative to the overview.</summary>
    public static string LinkToReport(Alert alert) => $"reports/{Uri.EscapeDataString(alert.Id)}";

    public static PastFlood Of(Alert alert, SiteSettings settings)
    {
        Gauge? gauge = settings.GaugeById(alert.Gauge!);
        string raised = PhraseBook.English.DateWithYear(alert.Raised, gauge?.Zone ?? settings.Zone);
        string levels = string.Join(", ", alert.Levels);
        return new PastFlood(LinkToReport(alert), gauge?.Name ?? alert.Gauge!, $"{raised}: {levels}");
    }
}
