using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Delivery.Influx;

/// <summary>
/// Gives a rain gauge's outbox entries their lines. Every point has every field, so writing it again puts it right and
/// nothing need be deleted.
/// </summary>
internal static class RainLines
{
    /// <summary>A late total takes its rain from the next one's, and can change how a few more are read.</summary>
    private const int ReadingsChanged = 8;

    /// <param name="run">Of one gauge, in order of time.</param>
    public static void Add(Database database, InfluxBatch.QueuedReading[] run)
    {
        string gauge = run[0].Row.Gauge;
        Instant last = run[^1].Time;
        Reading[] after = database.ReadingsFor(ReadingQueries.AnyReach, gauge, last, Instant.MaxValue, ReadingsChanged);
        ILookup<Instant, InfluxBatch.QueuedReading> queuedAt = run.ToLookup(queued => queued.Time);

        EntryLines nearest = run[0].Lines;
        foreach (RainRow row in database.RainRows(gauge, run[0].Time, after.Length > 0 ? after[^1].Time : last))
        {
            foreach (InfluxBatch.QueuedReading queued in queuedAt[row.Time])
            {
                nearest = queued.Lines;
                nearest.Own.Add(InfluxPoints.Line(gauge, row));
            }

            if (!queuedAt.Contains(row.Time))
            {
                nearest.AddNeighbour(InfluxPoints.Line(gauge, row));
            }
        }
    }
}
