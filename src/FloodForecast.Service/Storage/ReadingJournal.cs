using FloodForecast.Forecasting.Readings;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage;

/// <summary>Every reading received. For one gauge and time, the last usable row is the one that counts.</summary>
internal static class ReadingJournal
{
    /// <summary>Flags below this are usable.</summary>
    private const string Usable = "flag < 10";

    /// <returns>The row's id, or null if it only repeats what is known.</returns>
    public static long? AppendReading(this Database database, string gauge, FlaggedReading flagged, Instant received) => database.Number(
        $"""
        INSERT INTO readings (gauge, time, stage, flag, received) SELECT ?1, ?2, ?3, ?4, ?5
        WHERE (?3, ?4) IS NOT (SELECT stage, flag FROM readings WHERE gauge = ?1 AND time = ?2 AND ({Usable}) = (?4 < 10) ORDER BY id DESC LIMIT 1)
        RETURNING id
        """,
        gauge, flagged.Reading.Time, flagged.Reading.Value, (int)flagged.Flag, received);

    public static Instant? NewestReading(this Database database, string gauge) =>
        database.Query($"SELECT time FROM readings WHERE gauge = ?1 AND {Usable} ORDER BY time DESC LIMIT 1", row => (Instant?)row.GetInstant(0), gauge).FirstOrDefault();

    /// <summary>What a reach may use of a gauge's readings after one time, up to another. With no reach's id, all of them.</summary>
    public static Reading[] ReadingsFor(this Database database, string reach, string gauge, Instant after, Instant through, int limit = -1) =>
    [
        .. database.Query(
            $"""
            SELECT time, stage, max(id) FROM readings
            WHERE gauge = ?2 AND time > ?3 AND time <= ?4 AND {Usable} AND NOT EXISTS (SELECT 1 FROM too_late WHERE reach = ?1 AND reading = id)
            GROUP BY time ORDER BY time LIMIT ?5
            """,
            row => new Reading(row.GetInstant(0), row.GetDouble(1)), reach, gauge, after, through, limit),
    ];

    /// <summary>A gauge's last usable readings up to a time, oldest first.</summary>
    public static Reading[] LastReadings(this Database database, string gauge, int count, Instant? through = null) =>
    [
        .. database.Query(
            $"SELECT time, stage, max(id) FROM readings WHERE gauge = ?1 AND time <= ?3 AND {Usable} GROUP BY time ORDER BY time DESC LIMIT ?2",
            row => new Reading(row.GetInstant(0), row.GetDouble(1)), gauge, count, through ?? Instant.MaxValue).AsEnumerable().Reverse(),
    ];

    /// <summary>One row for each time in a range that includes its ends: the one that counts, or else the last.</summary>
    public static List<FlaggedReading> Readings(this Database database, string gauge, Instant from, Instant to, int limit) => database.Query(
        $"SELECT time, stage, flag, max((({Usable}) << 62) + id) FROM readings WHERE gauge = ?1 AND time BETWEEN ?2 AND ?3 GROUP BY time ORDER BY time LIMIT ?4",
        Flagged, gauge, from, to, limit);

    public static (string Gauge, FlaggedReading Reading)? ReadingById(this Database database, long id) =>
        database.Query("SELECT time, stage, flag, gauge FROM readings WHERE id = ?1", row => ((string, FlaggedReading)?)(row.GetString(3), Flagged(row)), id).FirstOrDefault();

    public static void MarkTooLate(this Database database, string reach, long reading) =>
        database.Execute("INSERT INTO too_late VALUES (?1, ?2)", reach, reading);

    private static FlaggedReading Flagged(SqliteDataReader row) => new(new Reading(row.GetInstant(0), row.GetDouble(1)), (ReadingFlag)row.GetInt32(2));
}
