using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Notices;

namespace FloodForecast.Service.Web.Dashboard.Gauges;

/// <summary>Says why a gauge's sensor is not believed.</summary>
internal static class DoubtText
{
    /// <summary>As in "not believed since Mon 08:00 CEST: it fell as no river does".</summary>
    public static string Of(GaugeDoubt doubt, Gauge gauge) =>
        $"not believed since {TimeText.Weekday(doubt.Since, gauge.Zone)}: {Symptom(doubt.Kind)}";

    private static string Symptom(DoubtKind kind) =>
        kind switch
        {
            DoubtKind.Collapsed => "it fell as no river does",
            DoubtKind.Pegged => "it has stopped at a ceiling, and the river may be higher",
            DoubtKind.Contradicted => "it reads far below the staff reading",
            DoubtKind.Frozen => "it reads the same while the river moves",
            DoubtKind.Blocked => "it catches no rain while its neighbours or the river show some",
            DoubtKind.Shifted => "its zero seems to have moved",
            _ => "it disagrees with the other gauges",
        };
}
