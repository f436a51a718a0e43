using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Gauges;

/// <summary>A gauge's readings over a span as one record, with its backup's where its own are lacking.</summary>
/// <param name="Doubted">Those of its own that pass the quality tests, but were not believed.</param>
/// <param name="LongestGap">The river went unmeasured between two readings that are further apart.</param>
internal sealed record BelievedReadings(Reading[] Believed, Reading[] Doubted, Duration LongestGap)
{
    private const int IntervalsInAGap = 3;
    private const int MostPoints = 800;

    private static readonly Duration ShortestInterval = Duration.FromMinutes(15);

    /// <param name="wasDoubted">Knows of doubts of the gauge's own sensor that the store has forgotten.</param>
    public static BelievedReadings Read(
        PageSource source,
        Gauge gauge,
        Instant from,
        Instant to,
        Func<Reading, bool>? wasDoubted = null
    )
    {
        ILookup<bool, Reading> ByDoubt(Gauge sensor, Func<Reading, bool>? isAlsoDoubted)
        {
            List<DoubtedSpell> spells = source.Database.DoubtedSpells(source.Settings, sensor.Id, from);
            return source
                .Database.PassedReadings(sensor.Id, source.Settings.LimitsOf(sensor), from, to)
                .ToLookup(reading => spells.DoubtOf(reading) is not null || isAlsoDoubted?.Invoke(reading) == true);
        }

        ILookup<bool, Reading> own = ByDoubt(gauge, wasDoubted);
        Reading[] believed = [.. own[false]];
        if (gauge.Backup is not null)
        {
            believed = WithBackupInGaps(gauge, believed, ByDoubt(gauge.Backup, isAlsoDoubted: null)[false]);
        }

        return new BelievedReadings(believed, [.. own[true]], IntervalsInAGap * IntervalOf(believed));
    }

    /// <summary>Many readings are thinned to the highest of each few.</summary>
    public void DrawBelieved(Chart chart, string name)
    {
        int readingsEachPoint = 1 + (Believed.Length / MostPoints);
        IEnumerable<Reading> thinned = Believed.Chunk(readingsEachPoint).Select(few => few.MaxBy(one => one.Value));
        double longestGap = LongestGap.TotalSeconds * readingsEachPoint;
        chart.AddLine(ChartStyle.Observed, name, thinned.Select(ChartPoint.Of), longestGap);
    }

    private static Duration IntervalOf(Reading[] readings) => Duration.Max(ShortestInterval, readings.UsualInterval());

    private static Reading[] WithBackupInGaps(Gauge gauge, Reading[] own, IEnumerable<Reading> ofBackup)
    {
        Duration interval = IntervalOf(own);
        bool IsInGap(Reading reading)
        {
            int before = own.IndexAt(reading.Time);
            return before < 0 || reading.Time - own[before].Time >= interval;
        }

        IEnumerable<Reading> filling = ofBackup
            .Where(IsInGap)
            .Select(reading => reading with { Value = gauge.StageOfBackup(reading) });
        return [.. own.Concat(filling).OrderBy(reading => reading.Time)];
    }
}
