using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Reads a store's readings out as a history file's would be read, and imports history into a store.</summary>
internal static class StoredHistory
{
    /// <summary>A SQLite file has at least one page, and no page is smaller than this.</summary>
    private const int SmallestDatabaseBytes = 512;

    private static ReadOnlySpan<byte> SqliteHeader => "SQLite format 3"u8;

    /// <summary>Whether a file is a SQLite database, and so may be a store or a backup.</summary>
    public static bool IsDatabase(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length < SmallestDatabaseBytes)
        {
            return false;
        }

        using Stream bytes = TextFile.Open(path);
        var header = new byte[SqliteHeader.Length];
        int length = bytes.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        return header.AsSpan(0, length).SequenceEqual(SqliteHeader);
    }

    /// <summary>Each gauge's readings in use, as a series named by the gauge's id. The daemon may be running.</summary>
    /// <exception cref="InputException">The file is no store, or has no readings.</exception>
    public static Table Read(string path)
    {
        List<Series> series = [];
        Backups.Open(path, "cannot be read", database => series.AddRange(SeriesIn(database, path)));
        if (series.Count == 0)
        {
            throw new InputException($"{path} holds no readings yet.");
        }

        return new Table("a FloodForecast store", series);
    }

    /// <summary>
    /// Adds a gauge's past readings. The daemon warms its reaches on them at its next start, and sends no notice of
    /// the floods in them.
    /// </summary>
    /// <param name="readings">Oldest first.</param>
    /// <returns>How many were new.</returns>
    public static int Import(
        Database database,
        SiteSettings settings,
        Gauge gauge,
        IEnumerable<Reading> readings,
        Instant now
    )
    {
        database.RememberMeasures([gauge]);
        int added = 0;
        Instant? firstAdded = null;
        foreach (Reading reading in readings)
        {
            if (TryAppend(database, settings, gauge, reading, now))
            {
                added++;
                firstAdded ??= reading.Time;
            }
        }

        if (firstAdded is not null)
        {
            TreatAsPast(database, settings, gauge, firstAdded.Value);
        }

        return added;
    }

    /// <summary>The flag that an imported reading is stored with.</summary>
    public static ReadingFlag FlagOf(Reading reading, Instant now) =>
        ReadingScreen.IsInFuture(reading.Time, now) ? ReadingFlag.Future : ReadingFlag.Ok;

    private static IEnumerable<Series> SeriesIn(Database database, string path)
    {
        database.AllowForOlderJournal();
        foreach (string gauge in database.Query("SELECT DISTINCT gauge FROM readings", row => row.GetString(0)))
        {
            Reading[] stages = database.ReadingsFor(ReadingQueries.AnyReach, gauge, Instant.MinValue, Instant.MaxValue);
            yield return database.MeasureOf(gauge) == Measure.Discharge
                ? new Series(gauge, path, Array.ConvertAll(stages, AsDischarge)) { Unit = "m3/s" }
                : new Series(gauge, path, stages) { Unit = stages is [{ Form: not null }, ..] ? "mm" : "m" };
        }
    }

    private static Reading AsDischarge(Reading stage) => stage with { Value = EquivalentStage.Reported(stage.Value) };

    /// <returns>False if the store has the reading already.</returns>
    private static bool TryAppend(Database database, SiteSettings settings, Gauge gauge, Reading reading, Instant now)
    {
        if (database.AppendReading(gauge.Id, new FlaggedReading(reading, FlagOf(reading, now)), now) is not { } id)
        {
            return false;
        }

        if (settings.Influx is not null)
        {
            database.Enqueue(Queues.Influx, OutboxKind.Reading, id);
        }

        return true;
    }

    /// <summary>Has the daemon learn from the imported period, but neither forecast it nor alert on it.</summary>
    private static void TreatAsPast(Database database, SiteSettings settings, Gauge gauge, Instant firstAdded)
    {
        if (database.NewestReading(gauge.Id) is not { } newest)
        {
            return;
        }

        database.SaveExamined(gauge.Id, newest);
        foreach (Reach reach in settings.ReachesAt(gauge.Id))
        {
            DropStatesFrom(database, reach, firstAdded);
            SkipForecastsUntil(database, reach, newest);
        }
    }

    /// <summary>A state from that time on was worked out without the new readings.</summary>
    private static void DropStatesFrom(Database database, Reach reach, Instant time)
    {
        if (time <= database.BaseTime(reach.Id))
        {
            database.DropStates(reach.Id);
        }

        database.DropCheckpoints(reach.Id, time);
    }

    /// <summary>Counts every step up to a time as issued, and asks for one fresh forecast at the last.</summary>
    private static void SkipForecastsUntil(Database database, Reach reach, Instant time)
    {
        if (database.Progress(reach.Id) is not { } progress)
        {
            return;
        }

        Instant step = reach.Grid.TimeOf(reach.Grid.Floor(time));
        Instant lastIssued = Instant.Max(progress.LastIssued ?? step, step);
        database.SaveProgress(reach.Id, progress with { LastIssued = lastIssued, OwesRevision = true });
    }
}
