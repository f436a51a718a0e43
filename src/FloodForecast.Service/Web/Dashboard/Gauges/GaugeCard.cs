using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Gauges;

/// <summary>One gauge at a glance. Its state is always in words and a sign, as well as a colour.</summary>
/// <param name="Style">One of <see cref="CardStyle"/>, or the style of its alert's level.</param>
/// <param name="Stage">Its last reading with the unit, or its last hour's rain. Null if it has never reported.</param>
/// <param name="IsStageDoubted">That reading is not to be taken for the river's stage.</param>
/// <param name="TrendAndAge">As in "rising 5 cm/h, just now".</param>
/// <param name="Forecast">A few sentences. Empty for a gauge that no reach forecasts, or its last day's rain.</param>
internal sealed record GaugeCard(
    Gauge Gauge,
    string Style,
    string Badge,
    string? Stage,
    bool IsStageDoubted,
    string TrendAndAge,
    string Forecast,
    Alert? Alert
)
{
    /// <summary>The backup that the stage comes from, while that is in use.</summary>
    public Gauge? Backup { get; init; }

    /// <inheritdoc cref="GaugeStatus.ReachedBelow"/>
    public LevelLook? ReachedBelow { get; init; }

    /// <inheritdoc cref="GaugeStatus.AlertedLevel"/>
    public Level? AlertedLevel { get; init; }

    public static GaugeCard Of(GaugeStatus status)
    {
        Severity severity = status.Assess();
        DisplayUnits units = status.Gauge.Units;
        return new GaugeCard(
            status.Gauge,
            status.Look?.Style ?? StyleOf(severity.State),
            status.Look?.Badge ?? BadgeOf(status, severity.State),
            Stage: status.LastReading is { } last ? status.Rain?.HourInWords(units) ?? units.Height(last.Value) : null,
            status.IsDoubted,
            TrendText.Of(status),
            status.Rain?.DayInWords(units) ?? ForecastText.Of(status),
            status.Alert
        )
        {
            Backup = status.Evidence.Backup,
            ReachedBelow = status.ReachedBelow,
            AlertedLevel = status.AlertedLevel,
        };
    }

    /// <summary>The address of a gauge's own page, relative to the overview.</summary>
    public static string LinkTo(Gauge gauge) => $"g/{Uri.EscapeDataString(gauge.Id)}";

    private static string StyleOf(GaugeState state) => state == GaugeState.Calm ? CardStyle.Calm : CardStyle.Unsure;

    private static string BadgeOf(GaugeStatus status, GaugeState state) =>
        state switch
        {
            GaugeState.Unknown when status.IsSilent => "✕ no data",
            GaugeState.Unknown => status.IsDoubted ? "✕ doubted" : "✕ no forecast",
            GaugeState.Degraded when status.ReachedBelow is not null => "? high, with no alert",
            GaugeState.Degraded => "? degraded",
            _ => status.Gauge.IsWatched ? "✓ no alert" : "✓ reporting",
        };
}
