using FloodForecast.Forecasting.Readings;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Keeps who entered each staff reading, and withdraws one. Its row stays in the journal, unused.</summary>
internal static class StaffEntries
{
    /// <summary>The columns that <see cref="ReadEntry"/> expects, in its order.</summary>
    private const string Select = """
        SELECT time, stage, flag, form, id, staff.gauge, received, author, reason, withdrawn_by, withdrawn_reason
        FROM staff_readings AS staff CROSS JOIN readings ON id = reading
        """;

    public static void SignStaffReading(this Database database, long id, string gauge, Signature entered)
    {
        const string Sql = "INSERT INTO staff_readings (reading, gauge, author, reason) VALUES (?1, ?2, ?3, ?4)";
        database.Execute(Sql, id, gauge, entered.By, entered.Reason);
    }

    /// <summary>A gauge's staff readings, withdrawn or not, the last entered first.</summary>
    public static List<StaffEntry> StaffEntriesAt(this Database database, string gauge, int limit) =>
        database.Query($"{Select} WHERE staff.gauge = ?1 ORDER BY reading DESC LIMIT ?2", ReadEntry, gauge, limit);

    public static bool IsStandingStaffReading(this Database database, string gauge, long id)
    {
        const string Sql = $"SELECT id FROM readings WHERE id = ?1 AND gauge = ?2 AND {ReadingSql.IsManual}";
        return database.Number(Sql, id, gauge) is not null;
    }

    /// <summary>The row of the staff reading that counts for a time. Null if none stands.</summary>
    public static long? StandingStaffReadingAt(this Database database, string gauge, Instant time)
    {
        const string Sql = $"SELECT max(id) FROM readings WHERE gauge = ?1 AND time = ?2 AND {ReadingSql.IsManual}";
        return database.Number(Sql, gauge, time);
    }

    /// <summary>
    /// Withdraws a staff reading, and with it any for the same time that it replaced, which must not come back.
    /// </summary>
    /// <returns>Those withdrawn. There are none if the gauge has no such reading standing.</returns>
    public static List<StaffEntry> WithdrawStaffReading(this Database database, string gauge, long id, Signature signed)
    {
        const string Standing = $"""
            {Select}
            WHERE staff.gauge = ?1 AND reading <= ?2 AND withdrawn_by IS NULL
                AND time = (SELECT time FROM readings WHERE id = ?2 AND gauge = ?1 AND {ReadingSql.IsManual})
            """;
        const string Sign = """
            UPDATE staff_readings SET withdrawn_by = ?2, withdrawn_reason = ?3, owes_review = 1 WHERE reading = ?1
            """;
        List<StaffEntry> entries = database.Query(Standing, ReadEntry, gauge, id);
        foreach (StaffEntry entry in entries)
        {
            database.Execute("UPDATE readings SET flag = ?2 WHERE id = ?1", entry.Id, (int)ReadingFlag.Withdrawn);
            database.Execute(Sign, entry.Id, signed.By, signed.Reason);
        }

        return entries.ConvertAll(entry => entry with { Withdrawn = signed });
    }

    /// <summary>The withdrawn readings whose forecasts and alerts have yet to be put right.</summary>
    public static List<StaffEntry> WithdrawalsToReview(this Database database) =>
        database.Query($"{Select} WHERE owes_review = 1", ReadEntry);

    public static void MarkReviewed(this Database database, StaffEntry withdrawn) =>
        database.Execute("UPDATE staff_readings SET owes_review = 0 WHERE reading = ?1", withdrawn.Id);

    private static StaffEntry ReadEntry(SqliteDataReader row) =>
        new(
            Id: row.GetInt64(4),
            Gauge: row.GetString(5),
            ReadingSql.ReadReading(row),
            Received: row.GetInstant(6),
            Entered: new Signature(row.GetString(7), row.GetString(8)),
            Withdrawn: row.IsDBNull(9) ? null : new Signature(row.GetString(9), row.GetString(10))
        );
}
