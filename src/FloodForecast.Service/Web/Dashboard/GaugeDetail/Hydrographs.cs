using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>Makes the charts of stage against time for one gauge's page. They all share one time axis.</summary>
/// <param name="status">Of the gauge whose page it is.</param>
internal sealed class Hydrographs(Database database, SiteSettings settings, GaugeStatus status, ChartWindow window)
{
    private const int MostPoints = 800;

    /// <summary>The shortest that the stage axis may be, in the gauge's display unit.</summary>
    private const double LeastStageSpan = 0.5;

    /// <summary>How far the stage axis goes above the next level up, m.</summary>
    private const double RoomAboveLevel = 0.15;

    /// <summary>The line of readings breaks at a gap of more than this many of their usual intervals.</summary>
    private const int IntervalsInAGap = 3;

    /// <summary>In finding gaps, readings are taken to come no more often than this.</summary>
    private const double ShortestIntervalSeconds = 900;

    /// <summary>
    /// Whether the charts give their values under a cursor, for which the page needs <c>chart.js</c>.
    /// </summary>
    public bool HasReadouts { get; init; }

    public bool HasEarlierForecasts { get; init; } = true;

    private Instant Now => status.Evidence.Now;

    /// <summary>About so many readings: the highest of each few, every staff reading, and the last.</summary>
    public static Reading[] Thinned(Reading[] readings, int most)
    {
        IEnumerable<Reading> highest = readings
            .Chunk(1 + (readings.Length / most))
            .Select(few => few.MaxBy(one => one.Value));
        IEnumerable<Reading> kept = highest.Concat(readings.Where(one => one.IsManual)).Concat(readings.TakeLast(1));
        return [.. kept.DistinctBy(one => one.Time).OrderBy(one => one.Time)];
    }

    /// <summary>The page's own gauge, with its levels, its latest forecast and some earlier ones.</summary>
    public Chart OfGaugeAndForecast()
    {
        Gauge gauge = status.Gauge;
        Reading[] readings = ReadingsAt(gauge);
        ForecastPoint[] forecast = LatestForecast();
        Reading[] ofBackup = BackupReadingsAt(gauge);
        List<Forecast> earlier = EarlierForecasts();

        Chart chart = EmptyChart(gauge, StagesToShow([.. readings, .. ofBackup], forecast));
        chart.AddBand("90% band", forecast.Select(BandPoint.Of));
        AddEarlierForecasts(chart, earlier);
        AddLevels(chart);
        AddReadings(chart, gauge, readings, earlier);
        AddBackup(chart, gauge, ofBackup);
        string forecastName = status.Forecast is null ? "last forecast, out of date" : "forecast";
        chart.AddLine(ChartStyle.Forecast, forecastName, forecast.Select(ChartPoint.Of));
        ReadoutsOf(chart, gauge)?.AddForecast(forecastName, forecast);
        return chart;
    }

    /// <summary>The readings alone of a gauge that the forecast is made from.</summary>
    public Chart OfInput(Gauge input)
    {
        Reading[] readings = ReadingsAt(input);
        Reading[] ofBackup = BackupReadingsAt(input);
        Chart chart = EmptyChart(input, readings.Concat(ofBackup).Select(reading => reading.Value));
        AddReadings(chart, input, readings, earlier: []);
        AddBackup(chart, input, ofBackup);
        return chart;
    }

    private Readouts? ReadoutsOf(Chart chart, Gauge gauge) =>
        HasReadouts ? new Readouts(chart, gauge, status.Gauge.Zone, Now) : null;

    private void AddLevels(Chart chart)
    {
        foreach (Level level in status.Levels)
        {
            var look = LevelLook.Of(settings, level.Name, status.HasReached(level));
            string label = $"{level.Name} {status.Gauge.Units.Height(level.Stage)}";
            chart.AddLevel(look.IsReached ? $"{look.Sign} {label}" : label, level.Stage, look.Style);
        }
    }

    private void AddBackup(Chart chart, Gauge gauge, Reading[] readings)
    {
        if (readings.Length > 0)
        {
            double interval = Math.Max(ShortestIntervalSeconds, readings.UsualInterval().TotalSeconds);
            chart.AddLine(ChartStyle.Third, "backup", readings.Select(ChartPoint.Of), IntervalsInAGap * interval);
            ReadoutsOf(chart, gauge)?.AddBackup(readings);
        }
    }

    /// <summary>
    /// The readings of a gauge's backup, as the gauge's own stages. There are none if it has no backup.
    /// </summary>
    private Reading[] BackupReadingsAt(Gauge gauge)
    {
        Reading[] readings = gauge.Backup is null ? [] : ReadingsAt(gauge.Backup);
        return Array.ConvertAll(readings, reading => reading with { Value = gauge.StageOfBackup(reading) });
    }

    /// <summary>The readings that pass the quality tests. Many are thinned to the highest of each few.</summary>
    private Reading[] ReadingsAt(Gauge gauge)
    {
        Reading[] passed = database.PassedReadings(gauge.Id, gauge.LimitsIn(status.Reach), window.From, window.To);
        return Thinned(passed, MostPoints);
    }

    /// <summary>The last forecast that was issued, even if it is out of date.</summary>
    private ForecastPoint[] LatestForecast()
    {
        Forecast? latest = status.Reach is null ? null : database.LatestForecast(status.Reach.Id)?.Forecast;
        if (latest is null)
        {
            return [];
        }

        return [.. latest.Points.Where(point => point.Time >= window.From)];
    }

    private List<double> StagesToShow(Reading[] readings, ForecastPoint[] forecast)
    {
        List<double> stages =
        [
            .. readings.Select(reading => reading.Value),
            .. forecast.Select(point => point.Low),
            .. forecast.Select(point => point.High),
        ];

        // The next level up is always in view, to show how far the river is from it.
        Level? nextLevel = status.Levels.FirstOrDefault(level => stages.All(stage => level.Stage > stage));
        if (nextLevel is not null)
        {
            stages.Add(nextLevel.Stage + RoomAboveLevel);
        }

        return stages;
    }

    private Chart EmptyChart(Gauge gauge, IEnumerable<double> stages) =>
        new(
            $"{gauge.Units.QuantityTitle} at {gauge.Name} against time",
            TimeAxis.Between(window.From, window.To, status.Gauge.Zone),
            GaugeAxis.Around(stages, gauge.Units, LeastStageSpan)
        )
        {
            Id = $"chart-{gauge.Id}",
        };

    /// <summary>A forecast from each half horizon of the past, oldest first.</summary>
    private List<Forecast> EarlierForecasts()
    {
        Reach? reach = status.Reach;
        if (reach is null || !HasEarlierForecasts)
        {
            return [];
        }

        Duration halfHorizon = reach.Step * ((reach.Leads + 1) / 2);
        return database.ForecastsIssued(reach, window.From, Now, halfHorizon);
    }

    /// <summary>Each is drawn only up to now.</summary>
    private void AddEarlierForecasts(Chart chart, List<Forecast> forecasts)
    {
        foreach (Forecast earlier in forecasts)
        {
            IEnumerable<ForecastPoint> past = earlier.Points.Where(point => point.Time <= Now);
            chart.AddLine(ChartStyle.Thin, "earlier forecasts", past.Select(ChartPoint.Of));
        }
    }

    private void AddReadings(Chart chart, Gauge gauge, Reading[] readings, List<Forecast> earlier)
    {
        if (Now <= window.To)
        {
            chart.AddMoment("now", Now);
        }

        double intervalSeconds = Math.Max(ShortestIntervalSeconds, readings.UsualInterval().TotalSeconds);
        double longestGap = IntervalsInAGap * intervalSeconds;
        List<DoubtedSpell> spells = database.DoubtedSpells(settings, gauge.Id, window.From);
        ILookup<bool, ChartPoint> byDoubt = readings.ToLookup(one => spells.DoubtOf(one) is not null, ChartPoint.Of);
        chart.AddLine(ChartStyle.Observed, "readings", byDoubt[false], longestGap);
        chart.AddLine(ChartStyle.Second, "not believed", byDoubt[true], longestGap);
        chart.AddDots("staff readings", readings.Where(reading => reading.IsManual).Select(ChartPoint.Of));
        ReadoutsOf(chart, gauge)?.AddReadings(readings, spells, earlier);
    }
}
