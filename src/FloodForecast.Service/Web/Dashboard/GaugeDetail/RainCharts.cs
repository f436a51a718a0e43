using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>Draws the rain that has fallen, on the time axis that a page's charts share.</summary>
internal sealed class RainCharts(Database database, SiteSettings settings, ChartWindow window, Instant now)
{
    private const int MostPoints = 800;

    /// <summary>The axis of the total goes at least this far, mm.</summary>
    private const double LeastTotal = 5;

    /// <summary>Hangs the mean rain of a reach's gauges above its hydrograph.</summary>
    public void AddTo(Chart hydrograph, Reach reach)
    {
        if (reach.Rain.Count > 0)
        {
            string name = reach.Rain.Count == 1 ? "rain" : $"rain, mean of {reach.Rain.Count} gauges";
            hydrograph
                .ShowRain(reach.Downstream.Units)
                .AddMeasured(name, reach.Rain.Select(RainAt), DueUntil(reach.Rain));
        }
    }

    /// <summary>One gauge's bars, above the total since the start of the chart.</summary>
    public Chart Of(Gauge gauge)
    {
        RainInterval[] rain = RainAt(gauge);
        List<ChartPoint> totals = RunningTotal(rain);
        DisplayUnits units = gauge.Units;
        double[] range = [0, LeastTotal, .. totals.Select(point => point.Y)];
        var chart = new Chart(
            $"Rain at {gauge.Name} against time",
            TimeAxis.Between(window.From, window.To, gauge.Zone),
            NumberAxis.Around($"total, {units.RainUnit}", range, units.MillimetresEach)
        );

        chart.ShowRain(units).AddMeasured("rain", [rain], DueUntil([gauge]));
        chart.AddLine(ChartStyle.Observed, "total", totals);
        if (now <= window.To)
        {
            chart.AddMoment("now", now);
        }

        return chart;
    }

    /// <summary>What a gauge measured while it was believed.</summary>
    private RainInterval[] RainAt(Gauge gauge)
    {
        List<DoubtedSpell> spells = database.DoubtedSpells(settings, gauge.Id, window.From);
        RainInterval[] rain = database.RainBetween(gauge.Id, window.From, window.To);
        return Array.FindAll(rain, one => one.Millimetres > 0 || spells.DoubtOf(new Reading(one.EndTime, 0)) is null);
    }

    /// <summary>A reading that is not yet due leaves no gap.</summary>
    private Instant DueUntil(IEnumerable<Gauge> gauges) =>
        now - gauges.Min(gauge => GoodReadings.Among(database.RecentReadings(gauge.Id), gauge.Limits).Interval);

    private List<ChartPoint> RunningTotal(RainInterval[] rain)
    {
        long from = window.From.ToUnixTimeMilliseconds();
        RainInterval[] shown = Array.FindAll(rain, interval => interval.End > from);
        List<ChartPoint> points = [];
        double total = 0;
        foreach (RainInterval[] few in shown.Chunk(1 + (shown.Length / MostPoints)))
        {
            Instant start = Instant.FromUnixTimeMilliseconds(Math.Max(from, few[0].Start));
            points.Add(new ChartPoint(TimeAxis.ValueOf(start), total));
            total += few.Sum(interval => interval.Within(from, interval.End));
            points.Add(new ChartPoint(TimeAxis.ValueOf(few[^1].EndTime), total));
        }

        return points;
    }
}
