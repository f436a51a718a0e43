using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage.Auditing;

/// <summary>The stored audit log. Anybody can cause a refusal, so those are bounded, and push out no action.</summary>
internal static class AuditLog
{
    public const int MostRefusals = 10_000;

    /// <summary>For this long, a repeated refusal is counted in the first one's entry.</summary>
    private static readonly Duration RepeatsCountedFor = Duration.FromMinutes(10);

    public static void Audit(this Database database, AuditEntry entry)
    {
        const string Sql = """
            INSERT INTO audit (time, who, how, address, action, detail, outcome, count)
            VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)
            """;
        database.Execute(Sql, ValuesOf(entry, entry.Time));
    }

    public static void AuditRefusals(this Database database, IEnumerable<AuditEntry> refusals)
    {
        const string CountRepeat = """
            UPDATE audit SET count = count + ?8
            WHERE id = (
                SELECT max(id) FROM audit INDEXED BY audit_by_time
                WHERE time > ?1 AND (who, how, address, action, detail, outcome) = (?2, ?3, ?4, ?5, ?6, ?7))
            """;
        foreach (AuditEntry refusal in refusals)
        {
            if (database.Execute(CountRepeat, ValuesOf(refusal, refusal.Time - RepeatsCountedFor)) == 0)
            {
                database.Audit(refusal);
            }
        }

        const string DropOldest = """
            DELETE FROM audit
            WHERE outcome = ?1 AND id <= (SELECT id FROM audit WHERE outcome = ?1 ORDER BY id DESC LIMIT 1 OFFSET ?2)
            """;
        database.Execute(DropOldest, (int)AuditOutcome.Refused, MostRefusals);
    }

    /// <summary>The last entries before a row, newest first.</summary>
    /// <param name="outcome">Null for any.</param>
    public static List<AuditEntry> AuditBefore(this Database database, long id, AuditOutcome? outcome, int limit)
    {
        const string Sql = """
            SELECT id, time, who, how, address, action, detail, outcome, count FROM audit
            WHERE id < ?1 AND (?2 IS NULL OR outcome = ?2) ORDER BY id DESC LIMIT ?3
            """;
        return database.Query(Sql, ReadEntry, id, (int?)outcome, limit);
    }

    private static object?[] ValuesOf(AuditEntry entry, Instant time) =>
        [time, entry.Who, entry.How, entry.Address, entry.Action, entry.Detail, (int)entry.Outcome, entry.Count];

    private static AuditEntry ReadEntry(SqliteDataReader row) =>
        new(row.GetInstant(1), row.GetString(2), row.GetString(3), row.GetString(4), row.GetString(5))
        {
            Id = row.GetInt64(0),
            Detail = row.GetString(6),
            Outcome = (AuditOutcome)row.GetInt32(7),
            Count = row.GetInt64(8),
        };
}
