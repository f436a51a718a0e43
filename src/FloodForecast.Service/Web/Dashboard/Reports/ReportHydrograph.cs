using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Service.Web.Dashboard.Reports;

/// <summary>Draws a flood with its levels, and the forecasts that came before its crest.</summary>
internal static class ReportHydrograph
{
    /// <summary>The shortest that the stage axis may be, in the gauge's display unit.</summary>
    private const double LeastStageSpan = 0.5;

    public static Chart Of(FloodRecord flood, PeakForecast[] peaks, SiteSettings settings)
    {
        DisplayUnits units = flood.Gauge.Units;
        ForecastPoint[][] forecasts = [.. peaks.Select(peak => PointsOf(peak.Forecast, flood))];
        IEnumerable<double> stages =
        [
            .. flood.Readings.Concat(flood.Shown.Doubted).Select(reading => reading.Value),
            .. forecasts.SelectMany(points => points).Select(point => point.Stage),
            .. flood.Notices.Select(notice => notice.Alert.ExpectedFlood?.LevelStage).OfType<double>(),
        ];

        var chart = new Chart(
            $"{units.QuantityTitle} at {flood.Gauge.Name} through the flood",
            TimeAxis.Between(flood.ShownFrom, flood.ShownUntil, flood.Gauge.Zone),
            GaugeAxis.Around(stages, units, LeastStageSpan)
        );
        foreach (Level level in flood.Levels)
        {
            var look = LevelLook.Of(settings, level.Name, isReached: flood.Highest?.Value >= level.Stage);
            chart.AddLevel($"{level.Name} {units.Height(level.Stage)}", level.Stage, look.Style);
        }

        foreach (ForecastPoint[] points in forecasts)
        {
            chart.AddLine(ChartStyle.Forecast, "forecasts before the crest", points.Select(ChartPoint.Of));
        }

        flood.Shown.DrawBelieved(chart, "readings");
        IEnumerable<ChartPoint> doubted = flood.Shown.Doubted.Select(ChartPoint.Of);
        chart.AddLine(ChartStyle.Second, "not believed", doubted, flood.Shown.LongestGap.TotalSeconds);
        chart.AddDots("highest reading", flood.Highest is { } highest ? [ChartPoint.Of(highest)] : []);
        chart.AddMoment("alert raised", flood.Alert.Raised);
        return chart;
    }

    private static ForecastPoint[] PointsOf(Forecast? forecast, FloodRecord flood) =>
        [.. (forecast?.Points ?? []).Where(point => point.Time >= flood.ShownFrom && point.Time <= flood.ShownUntil)];
}
