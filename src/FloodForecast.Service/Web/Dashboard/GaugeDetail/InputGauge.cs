using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>A gauge that a forecast is made from: one upstream, or the reach's downstream boundary.</summary>
/// <param name="Direction">"Upstream" or "Downstream".</param>
/// <param name="LastReading">Its stage and age, in a sentence.</param>
internal sealed record InputGauge(Gauge Gauge, string Direction, string LastReading, Chart Hydrograph)
{
    public static List<InputGauge> ReadAll(PageSource source, Reach reach, GaugeCharts charts)
    {
        List<InputGauge> inputs = [];
        foreach (Gauge gauge in reach.Inputs)
        {
            string direction = reach.Upstream.Contains(gauge) ? "Upstream" : "Downstream";
            inputs.Add(new InputGauge(gauge, direction, LastReadingAt(source, gauge), charts.OfInputs[gauge.Id]));
        }

        return inputs;
    }

    private static string LastReadingAt(PageSource source, Gauge gauge)
    {
        Reading[] last = source.Database.LastReadings(gauge.Id, 1);
        if (last.Length == 0)
        {
            return "No reading yet.";
        }

        string reading = $"{gauge.Units.Height(last[0].Value)}, {TimeText.Age(last[0].Time, source.Now)}";
        GaugeDoubt? doubt = last[0].IsManual ? null : source.Database.DoubtOf(source.Settings, gauge.Id);
        return doubt is null ? $"{reading}." : $"✕ The sensor's {reading}, is {DoubtText.Of(doubt, gauge)}.";
    }
}
