using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>All the charts of one gauge's page, for one period.</summary>
/// <param name="OfInputs">By the id of each gauge that its forecast is made from.</param>
internal sealed record GaugeCharts(Chart Main, IReadOnlyDictionary<string, Chart> OfInputs)
{
    public static GaugeCharts Read(PageSource source, GaugeStatus status, ChartPeriod period, List<PastCrest> crests)
    {
        var window = ChartWindow.For(status, period);
        var hydrographs = new Hydrographs(source.Database, source.Settings, status, window)
        {
            HasReadouts = true,
            HasEarlierForecasts = !period.IsLong,
        };
        var rain = new RainCharts(source.Database, source.Settings, window, source.Now);
        Chart main = status.Gauge.IsRain ? rain.Of(status.Gauge) : hydrographs.OfGaugeAndForecast();
        if (status.Reach is not null)
        {
            rain.AddTo(main, status.Reach);
        }

        // A crest within the window is on the chart already.
        foreach (PastCrest crest in crests.Where(crest => crest.Time < window.From))
        {
            main.AddPastCrest(crest.When, crest.Stage);
        }

        IEnumerable<Gauge> inputs = (status.Reach?.Inputs ?? []).DistinctBy(input => input.Id);
        return new GaugeCharts(main, inputs.ToDictionary(input => input.Id, hydrographs.OfInput));
    }
}
