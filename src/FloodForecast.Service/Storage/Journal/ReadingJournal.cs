using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry;
using Microsoft.Data.Sqlite;
using static FloodForecast.Service.Storage.Journal.ReadingSql;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>
/// Keeps every reading received, one to a row. A correction is a later row for the same gauge and time.
/// <see cref="ReadingQueries"/> gives a gauge's record from these rows.
/// </summary>
internal static class ReadingJournal
{
    /// <summary>
    /// Adds a reading, unless it repeats the last row for its gauge and time. A usable reading is compared with the
    /// last usable row and an unusable one with the last unusable row, so sending both again adds nothing.
    /// </summary>
    /// <returns>The new row's id, or null if it was a repeat.</returns>
    public static long? AppendReading(this Database database, string gauge, FlaggedReading flagged, Instant received)
    {
        const string Sql = $"""
            INSERT INTO readings (gauge, time, stage, flag, form, received)
            SELECT ?1, ?2, ?3, ?4, ?6, ?5
            WHERE (?3, ?4, ?6) IS NOT (
                SELECT stage, flag, form FROM readings
                WHERE gauge = ?1 AND time = ?2 AND {IsUsable} = (?4 < {FirstUnusableFlag})
                ORDER BY id DESC LIMIT 1)
            RETURNING id
            """;
        (Reading reading, ReadingFlag flag) = flagged;
        return database.Number(Sql, gauge, reading.Time, reading.Value, (int)flag, received, (int?)reading.Form);
    }

    /// <summary>Withdraws what a gauge's sensor gave for one time. A staff reading stands.</summary>
    /// <returns>The rows that were in use.</returns>
    public static List<long> RetractReading(this Database database, string gauge, Instant time)
    {
        const string Sql = $"""
            UPDATE readings SET flag = ?3 WHERE gauge = ?1 AND time = ?2 AND {IsUsable} AND NOT {IsManual} RETURNING id
            """;
        return database.Query(Sql, row => row.GetInt64(0), gauge, time, (int)ReadingFlag.Withdrawn);
    }

    /// <summary>The rows of <see cref="SentBySensor"/>, with their flags.</summary>
    public static List<FlaggedReading> FlaggedFromSensor(this Database database, string gauge, Instant from, Instant to)
    {
        const string Sql = $"""
            SELECT time, stage, flag, form FROM readings
            WHERE gauge = ?1 AND time BETWEEN ?2 AND ?3 AND NOT {IsManual} AND NOT {IsWithdrawn}
            ORDER BY +id
            """;
        return database.Query(Sql, ReadFlagged, gauge, from, to);
    }

    /// <summary>The time of a gauge's newest usable reading that no person entered.</summary>
    public static Instant? NewestFromSensor(this Database database, string gauge)
    {
        const string Sql = $"""
            SELECT time FROM readings WHERE gauge = ?1 AND {IsUsable} AND NOT {IsManual} ORDER BY time DESC LIMIT 1
            """;
        return database.Time(Sql, gauge);
    }

    /// <summary>Null if the row has been dropped.</summary>
    public static JournalRow? ReadingById(this Database database, long id)
    {
        const string Sql = "SELECT time, stage, flag, form, gauge, received FROM readings WHERE id = ?1";
        return database.Query(Sql, ReadRow, id).FirstOrDefault();
    }

    /// <summary>One usable row for each of a gauge's times in a range, both ends included, oldest first.</summary>
    public static List<long> UsableRowsBetween(this Database database, string gauge, Instant from, Instant to)
    {
        const string Sql = $"""
            SELECT max(id) FROM readings WHERE gauge = ?1 AND time BETWEEN ?2 AND ?3 AND {IsUsable}
            GROUP BY time ORDER BY time
            """;
        return database.Query(Sql, row => row.GetInt64(0), gauge, from, to);
    }

    /// <summary>Every row that a gauge's sensor sent for a range of times, in the order that they came.</summary>
    public static List<ReceivedReading> SentBySensor(this Database database, string gauge, Instant from, Instant to)
    {
        const string Sql = $"""
            SELECT time, stage, flag, form, received FROM readings
            WHERE gauge = ?1 AND time BETWEEN ?2 AND ?3 AND NOT {IsManual} AND NOT {IsWithdrawn}
            ORDER BY +id
            """;
        return database.Query(Sql, row => new ReceivedReading(ReadReading(row), row.GetInstant(4)), gauge, from, to);
    }

    /// <summary>
    /// Lets a store from before there were rain gauges be read as it is. It is for a connection that only reads, and so
    /// cannot bring the store up to date.
    /// </summary>
    public static void AllowForOlderJournal(this Database database)
    {
        if (database.Number("SELECT count(*) FROM pragma_table_info('readings') WHERE name = 'form'") == 0)
        {
            database.Execute("CREATE TEMP VIEW readings AS SELECT *, NULL AS form FROM main.readings");
        }
    }

    /// <summary>Zero if the journal is empty.</summary>
    public static long LastReadingId(this Database database) => database.Number("SELECT max(id) FROM readings") ?? 0;

    /// <summary>Records that a row came after a reach's rewind window, so that no later rewind picks it up.</summary>
    public static void MarkTooLate(this Database database, string reach, long reading) =>
        database.Execute("INSERT INTO too_late VALUES (?1, ?2)", reach, reading);

    /// <summary>The readings after a row that were flagged as in the future only because the clock was slow.</summary>
    /// <param name="clockError">How far behind the clock was.</param>
    public static List<(string Gauge, Reading Reading)> WronglyInFuture(
        this Database database,
        long afterId,
        Duration clockError
    )
    {
        const string Sql = "SELECT time, stage, flag, form, gauge, received FROM readings WHERE id > ?1 AND flag = ?2";
        List<JournalRow> flaggedAsFuture = database.Query(Sql, ReadRow, afterId, (int)ReadingFlag.Future);
        return flaggedAsFuture
            .Where(row => !ReadingScreen.IsInFuture(row.Flagged.Reading.Time, row.Received + clockError))
            .Select(row => (row.Gauge, row.Flagged.Reading))
            .ToList();
    }

    /// <summary>Stops using the readings after a row that the daemon stamped while its clock was fast.</summary>
    /// <returns>Their rows.</returns>
    public static List<long> DisownStamps(this Database database, long afterId, Instant now)
    {
        const string Sql = "UPDATE readings SET flag = ?1 WHERE id > ?2 AND flag = ?3 AND time > ?4 RETURNING id";
        return database.Query(
            Sql,
            row => row.GetInt64(0),
            (int)ReadingFlag.Clock,
            afterId,
            (int)ReadingFlag.Stamped,
            now
        );
    }

    private static JournalRow ReadRow(SqliteDataReader row) =>
        new(Gauge: row.GetString(4), ReadFlagged(row), Received: row.GetInstant(5));
}

/// <summary>A reading as it was received.</summary>
internal sealed record JournalRow(string Gauge, FlaggedReading Flagged, Instant Received);
