using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Delivery.Influx;

/// <summary>
/// Works out what InfluxDB is to be sent for some outbox entries, from one state of the store. A reading goes with the
/// flag that it has now. It may have changed its neighbours' flags, as when it shows a spike, and those go with it.
/// </summary>
/// <param name="offeredThroughId">No journal row after this one has ever been sent.</param>
internal sealed class InfluxBatch(Database database, SiteSettings settings, long offeredThroughId)
{
    /// <summary>A reading settles the flags of the two next to it, and a run of wild ones passes that on.</summary>
    private const int Neighbours = 8;

    private const int NoLimit = -1;

    /// <summary>Readings that are further apart are judged apart, so that all between them need not be read.</summary>
    private static readonly Duration LongestGap = Duration.FromHours(6);

    private readonly List<QueuedReading> _readings = [];

    public List<EntryLines> Entries { get; } = [];

    /// <summary>Each is some readings of one gauge, with no other between them, that must be deleted.</summary>
    public List<ReadingPoint[]> Deletions { get; } = [];

    public int LineCount { get; private set; }

    /// <summary>An entry has no lines if its item has been dropped, or is a forecast that has been revised.</summary>
    public void Add(OutboxEntry entry)
    {
        var added = new EntryLines(entry);
        Entries.Add(added);
        if (entry.Kind == OutboxKind.Forecast && database.StandingForecast(entry.Item) is { } forecast)
        {
            added.Own.AddRange(InfluxPoints.Lines(forecast, settings.ReachById(forecast.Forecast.Reach)));
            LineCount += added.Own.Count;
        }
        else if (entry.Kind == OutboxKind.Reading && database.ReadingById(entry.Item) is { } row)
        {
            _readings.Add(new QueuedReading(added, row));
            LineCount++;
        }
    }

    /// <summary>
    /// The readings that were added, in runs of one gauge, each of which is then given to <see cref="Judge"/>.
    /// </summary>
    public IEnumerable<QueuedReading[]> Runs() =>
        _readings
            .GroupBy(queued => queued.Row.Gauge)
            .SelectMany(gauge =>
                Split(gauge.OrderBy(one => one.Time), (last, next) => next.Time - last.Time > LongestGap)
            );

    /// <summary>Gives a run's entries their lines.</summary>
    public void Judge(QueuedReading[] run)
    {
        if (Array.Exists(run, queued => queued.Row.Flagged.Reading.Form is not null))
        {
            RainLines.Add(database, run);
            return;
        }

        ReadingPoint[] points = PointsAround(run);
        ILookup<Instant, QueuedReading> queuedAt = run.ToLookup(queued => queued.Time);
        EntryLines nearest = run[0].Lines;
        foreach (ReadingPoint point in points)
        {
            foreach (QueuedReading queued in queuedAt[point.Time])
            {
                nearest = queued.Lines;
                nearest.AddOwn(point, LineOf(point, queued.Row.Flagged));
            }

            if (point.HasChanged && !queuedAt.Contains(point.Time))
            {
                nearest.AddNeighbour(point, LineOf(point, point.Flagged));
            }
        }

        IEnumerable<ReadingPoint[]> spells = Split(points, (last, next) => last.NeedsDeleting != next.NeedsDeleting);
        Deletions.AddRange(spells.Where(spell => spell[0].NeedsDeleting));
    }

    private static IEnumerable<T[]> Split<T>(IEnumerable<T> items, Func<T, T, bool> isBreak)
    {
        List<T> run = [];
        foreach (T item in items)
        {
            if (run.Count > 0 && isBreak(run[^1], item))
            {
                yield return [.. run];
                run.Clear();
            }

            run.Add(item);
        }

        yield return [.. run];
    }

    private ReadingPoint[] PointsAround(QueuedReading[] run)
    {
        string gauge = run[0].Row.Gauge;
        (Instant first, Instant last) = (run[0].Time, run[^1].Time);
        Reading[] before = database.LastReadings(gauge, Neighbours, first - Duration.FromMilliseconds(1));
        Reading[] after = database.ReadingsFor(ReadingQueries.AnyReach, gauge, last, Instant.MaxValue, Neighbours);
        Instant from = before.Length > 0 ? before[0].Time : first;
        Instant to = after.Length > 0 ? after[^1].Time : last;

        GaugeLimits limits = settings.GaugeById(gauge) is { } known ? settings.LimitsOf(known) : new GaugeLimits();
        Dictionary<Instant, WithheldPoint> withheld = database.WithheldBetween(gauge, from, to);
        return [.. database.Readings(gauge, limits, from, to, NoLimit).Select(PointOf)];

        ReadingPoint PointOf(FlaggedReading flagged)
        {
            var point = new ReadingPoint(gauge, flagged, withheld.GetValueOrDefault(flagged.Reading.Time));
            return point.IsGood ? point : point with { NeedsDeleting = MayHaveStage(point) };
        }
    }

    private bool MayHaveStage(ReadingPoint point) =>
        point.Withheld?.MayHaveStage ?? database.MayHaveBeenGood(point.Gauge, point.Time, offeredThroughId);

    private InfluxLine LineOf(ReadingPoint point, FlaggedReading queued)
    {
        double? rejectedBeside = queued.Flag.IsUsable() ? null : queued.Reading.Value;
        Gauge? gauge = settings.GaugeById(point.Gauge);
        if ((gauge?.Measures ?? database.MeasureOf(point.Gauge)) == Measure.Discharge)
        {
            return InfluxPoints.DischargeLine(point, rejectedBeside);
        }

        double? discharge =
            point.IsGood && gauge is not null ? database.BestDischarge(settings, gauge, point.Flagged.Reading) : null;
        return InfluxPoints.Line(point, discharge, rejectedBeside);
    }

    public sealed record QueuedReading(EntryLines Lines, JournalRow Row)
    {
        public Instant Time => Row.Flagged.Reading.Time;
    }
}
