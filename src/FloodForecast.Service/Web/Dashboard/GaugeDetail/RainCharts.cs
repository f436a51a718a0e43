using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>Draws the rain that has fallen and that is forecast, on the time axis that a page's charts share.</summary>
internal sealed class RainCharts(Database database, SiteSettings settings, ChartWindow window, Instant now)
{
    private const int MostPoints = 800;

    /// <summary>The axis of the total goes at least this far, mm.</summary>
    private const double LeastTotal = 5;

    /// <summary>Hangs the mean rain of a reach's gauges, or else of those upstream, above its hydrograph.</summary>
    public void AddTo(Chart hydrograph, Reach reach)
    {
        Gauge[] gauges = [.. NearestRainGauges(reach)];
        if (gauges.Length == 0)
        {
            return;
        }

        string where = reach.Rain.Count > 0 ? "rain" : "rain upstream";
        string name = gauges.Length == 1 ? where : $"{where}, mean of {gauges.Length} gauges";
        RainBars bars = hydrograph.ShowRain(reach.Downstream.Units);
        bars.AddMeasured(name, gauges.Select(RainAt), DueUntil(gauges));
        AddForecasts(bars, gauges);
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
        AddForecasts(chart.ShowRain(units), [gauge]);
        chart.AddLine(ChartStyle.Observed, "total", totals);
        foreach (ChartPoint[] few in totals.Chunk(1 + (totals.Count / Readouts.Most)))
        {
            string when = Readouts.When(Instant.FromUnixTimeSeconds((long)few[^1].X), gauge.Zone, now);
            chart.AddReadout(few[^1], $"{when}: {units.Rain(few[^1].Y)} in all.");
        }

        if (now <= window.To)
        {
            chart.AddMoment("now", now);
        }

        return chart;
    }

    private static IEnumerable<Gauge> NearestRainGauges(Reach reach) =>
        reach.Rain.Count > 0
            ? reach.Rain
            : reach.Feeders.Values.SelectMany(NearestRainGauges).DistinctBy(one => one.Id);

    /// <summary>Adds the mean of the gauges' fresh forecasts, and of their members, from now on.</summary>
    private void AddForecasts(RainBars bars, Gauge[] gauges)
    {
        RainForecast[] fresh = [.. gauges.Select(FreshForecastAt).OfType<RainForecast>()];
        bars.Add(ChartStyle.ComingRain, "forecast rain", fresh.SelectMany(forecast => ShareOfMean(forecast, fresh)));
    }

    private RainForecast? FreshForecastAt(Gauge gauge)
    {
        RainForecast? forecast = database.RainForecastAt(gauge.Id, now);
        return now < forecast?.StaleFrom(gauge.ForecastsStaleAfter) ? forecast : null;
    }

    /// <summary>One forecast's rain to come, each interval divided among the forecasts that cover it.</summary>
    private IEnumerable<RainInterval> ShareOfMean(RainForecast forecast, RainForecast[] all)
    {
        Reading[] times = forecast.Members[0];
        for (int i = times.IndexAt(now) + 1; i < times.Length; i++)
        {
            Instant start = i == 0 ? forecast.Start : times[i - 1].Time;
            Instant end = times[i].Time;
            Instant from = Instant.Max(start, now);
            double mean = forecast.Members.Average(member => member[i].Value);
            int covering = all.Count(other => other.Start < end && other.End > from);
            yield return RainInterval.Between(from, end, mean * ((end - from) / (end - start)) / covering);
        }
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
