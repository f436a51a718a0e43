using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage.Acts;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Storage.Upkeep;

/// <summary>One pass over the store, which drops what is older than the retention.</summary>
/// <remarks>
/// Age counts back from the newest row if that is earlier than the clock, so a clock that leaps ahead drops nothing.
/// What a reach may rewind to, and what a sink has yet to take, is kept whatever its age. In the SQL, the plus of
/// <c>+id</c> keeps SQLite from searching by id instead of by time.
/// </remarks>
internal sealed class RetentionSweep(SiteSettings settings, Store store, Instant now)
{
    /// <summary>The pipeline cannot write during a transaction, so a large basin is swept in several.</summary>
    private const int IdsEachTransaction = 100;

    // No row from these ids on is dropped, because a sink may still be waiting for it.
    private readonly long _firstWaitingReading = FirstWaiting(settings, store, OutboxKind.Reading);
    private readonly long _firstWaitingForecast = FirstWaiting(settings, store, OutboxKind.Forecast);
    private readonly long _firstWaitingNotice = FirstWaiting(settings, store, OutboxKind.Notice);

    public void Run()
    {
        // The ids come from the tables, since some may have left the configuration.
        SweepEach(DistinctValues("readings", "gauge"), SweepGauge);
        SweepEach(DistinctValues("rain_forecasts", "gauge"), DropRainForecasts);
        SweepEach(DistinctValues("forecasts", "reach"), DropForecasts);
        store.Write(database =>
        {
            DropNoticesOfNoGauge(database);
            database.DropReceiptsOfDroppedNotices();
            database.DropCapMessagesOfDroppedAlerts();
            ChannelQueue.ForgetListenersOfEndedAlerts(database);
            DropOlderThanNewest(database, "operator_acts", "made", ActLog.Memory);
            DropOlderThanNewest(database, "kept_messages", "received", settings.Retention.Readings);
            DropOlderThanNewest(database, "audit", "time", settings.Retention.Readings);
            DropEntriesOfDroppedItems(database);
            database.ForgetFinishedDispatches();
        });
    }

    private static long FirstWaiting(SiteSettings settings, Store store, OutboxKind kind)
    {
        string[] sinks = Queues.Of(settings);
        long? oldest = store.Read(database => sinks.Min(sink => database.OldestWaitingItem(sink, kind)));
        return oldest ?? long.MaxValue;
    }

    /// <summary>These were set aside, or belong to a sink that has left the configuration.</summary>
    private static void DropEntriesOfDroppedItems(Database database)
    {
        const string Sql = """
            DELETE FROM outbox
            WHERE item < CASE kind
                WHEN ?1 THEN (SELECT min(id) FROM readings)
                WHEN ?2 THEN (SELECT min(id) FROM forecasts)
                WHEN ?3 THEN (SELECT min(id) FROM operator_acts)
                ELSE (SELECT min(id) FROM notices)
            END
            """;
        database.Execute(Sql, (int)OutboxKind.Reading, (int)OutboxKind.Forecast, (int)OutboxKind.Acts);
    }

    /// <summary>Hops along the column's index from one value to the next, so that it need not read every row.</summary>
    private List<string> DistinctValues(string table, string column)
    {
        string sql = $"""
            WITH RECURSIVE found (value) AS (
                SELECT min({column}) FROM {table}
                UNION ALL
                SELECT (SELECT min({column}) FROM {table} WHERE {column} > value) FROM found WHERE value IS NOT NULL)
            SELECT value FROM found WHERE value IS NOT NULL
            """;
        return store.Read(database => database.Query(sql, row => row.GetString(0)));
    }

    private void SweepEach(List<string> ids, Action<Database, string> sweep)
    {
        foreach (string[] batch in ids.Chunk(IdsEachTransaction))
        {
            store.Write(database =>
            {
                foreach (string id in batch)
                {
                    sweep(database, id);
                }
            });
        }
    }

    private void SweepGauge(Database database, string gauge)
    {
        Instant keptFrom = KeptFrom(database, gauge);
        DropReadings(database, gauge, keptFrom);
        database.Execute("DELETE FROM bad_periods WHERE gauge = ?1 AND last < ?2", gauge, keptFrom);
        database.Execute("DELETE FROM withheld_points WHERE gauge = ?1 AND time < ?2", gauge, keptFrom);
        DropClosedAlerts(database, gauge, keptFrom);
    }

    private void DropRainForecasts(Database database, string gauge) =>
        database.DropRainForecastsBefore(gauge, KeptFrom(database, gauge));

    /// <summary>The time from which a gauge's readings are kept.</summary>
    private Instant KeptFrom(Database database, string gauge)
    {
        Instant newest = database.NewestReading(gauge) ?? now;
        Instant keptFrom = Instant.Min(now, newest) - settings.Retention.Readings;
        foreach (Reach reach in settings.ReachesAt(gauge))
        {
            // A reach is worked out from its base state and the readings since. With no base, it needs them all.
            keptFrom = Instant.Min(keptFrom, database.BaseTime(reach.Id) ?? Instant.MinValue);
        }

        return keptFrom;
    }

    private void DropReadings(Database database, string gauge, Instant keptFrom)
    {
        const string Sql = "DELETE FROM readings WHERE gauge = ?1 AND time < ?2 AND +id < ?3";
        database.Execute(Sql, gauge, keptFrom, _firstWaitingReading);
        database.Execute("DELETE FROM borne_out WHERE gauge = ?1 AND time < ?2", gauge, keptFrom);

        const string Signatures = """
            DELETE FROM staff_readings WHERE gauge = ?1 AND NOT EXISTS (SELECT 1 FROM readings WHERE id = reading)
            """;
        database.Execute(Signatures, gauge);
    }

    /// <summary>An alert's notices go all together, once it is closed and the last of them is old.</summary>
    private void DropClosedAlerts(Database database, string gauge, Instant keptFrom)
    {
        const string Sql = """
            DELETE FROM notices
            WHERE gauge = ?1
                AND alert IN (
                    SELECT alert FROM notices WHERE gauge = ?1
                    GROUP BY alert HAVING max(time) < ?2 AND max(id) < ?3)
                AND alert NOT IN (SELECT alert ->> 'id' FROM open_alerts)
            """;
        database.Execute(Sql, gauge, keptFrom, _firstWaitingNotice);
    }

    private void DropForecasts(Database database, string reach)
    {
        const string Sql = """
            DELETE FROM forecasts
            WHERE reach = ?1
                AND issued < min(?2, (SELECT max(issued) FROM forecasts WHERE reach = ?1)) - ?3
                AND +id < ?4
            """;
        long retention = (long)settings.Retention.Forecasts.TotalMilliseconds;
        database.Execute(Sql, reach, now, retention, _firstWaitingForecast);
    }

    private void DropOlderThanNewest(Database database, string table, string time, Duration age)
    {
        string sql = $"DELETE FROM {table} WHERE {time} < min(?1, (SELECT max({time}) FROM {table})) - ?2";
        database.Execute(sql, now, (long)age.TotalMilliseconds);
    }

    private void DropNoticesOfNoGauge(Database database)
    {
        const string Sql = """
            DELETE FROM notices
            WHERE gauge IS NULL AND time < (SELECT max(time) FROM notices) - ?1 AND id < ?2
                AND alert NOT IN (SELECT alert ->> 'id' FROM open_alerts)
            """;
        long retention = (long)settings.Retention.Readings.TotalMilliseconds;
        database.Execute(Sql, retention, _firstWaitingNotice);
    }
}
