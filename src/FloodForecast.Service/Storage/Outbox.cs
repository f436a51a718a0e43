namespace FloodForecast.Service.Storage;

/// <summary>What each sink has yet to be sent. An entry is added in the transaction that makes its item, and removed once delivered.</summary>
internal static class Outbox
{
    public static void Enqueue(this Database database, string sink, OutboxKind kind, long item) =>
        database.Execute("INSERT INTO outbox (sink, kind, item) VALUES (?1, ?2, ?3)", sink, (int)kind, item);

    /// <summary>Oldest first.</summary>
    public static List<OutboxEntry> Waiting(this Database database, string sink, int limit) => database.Query(
        "SELECT id, kind, item FROM outbox WHERE sink = ?1 AND refusal IS NULL ORDER BY id LIMIT ?2",
        row => new OutboxEntry(row.GetInt64(0), (OutboxKind)row.GetInt32(1), row.GetInt64(2)), sink, limit);

    public static long CountWaiting(this Database database, string sink) =>
        database.Number("SELECT count(*) FROM outbox WHERE sink = ?1 AND refusal IS NULL", sink) ?? 0;

    public static void MarkDelivered(this Database database, OutboxEntry entry) => database.Execute("DELETE FROM outbox WHERE id = ?1", entry.Id);

    /// <summary>Keeps an entry that its sink will never take, out of the way of the rest.</summary>
    public static void SetAside(this Database database, OutboxEntry entry, string refusal) =>
        database.Execute("UPDATE outbox SET refusal = ?2 WHERE id = ?1", entry.Id, refusal);
}

/// <summary>Which table an entry's item is in. The numbers are stored.</summary>
internal enum OutboxKind
{
    Reading = 0,
    Forecast = 1,
}

internal readonly record struct OutboxEntry(long Id, OutboxKind Kind, long Item);
