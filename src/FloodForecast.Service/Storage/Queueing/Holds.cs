namespace FloodForecast.Service.Storage.Queueing;

/// <summary>
/// The entries of the <see cref="Outbox"/> that their sink has refused. Each is held out of the way of the rest, with
/// the reason and the time of its next try.
/// </summary>
internal static class Holds
{
    /// <summary>The reason of an entry that nobody has refused. It is stored, so it never changes.</summary>
    public const string UnderWay = "sent, and not yet known to have arrived";

    /// <summary>Keeps an entry back until a time, and counts the try.</summary>
    public static void Hold(this Database database, OutboxEntry entry, string reason, Instant until)
    {
        const string Sql = "UPDATE outbox SET hold = ?2, due = ?3, tries = tries + 1 WHERE id = ?1";
        database.Execute(Sql, entry.Id, reason, until);
    }

    /// <summary>Puts off the next try of an entry, if it is held, and leaves its reason as it is.</summary>
    public static void Postpone(this Database database, OutboxEntry entry, Instant until)
    {
        const string Sql = "UPDATE outbox SET due = ?2, tries = tries + 1 WHERE id = ?1 AND hold IS NOT NULL";
        database.Execute(Sql, entry.Id, until);
    }

    /// <summary>Has all that a sink holds tried again at once.</summary>
    public static int Hasten(this Database database, string sink) =>
        database.Execute("UPDATE outbox SET due = 0, tries = 0 WHERE sink = ?1 AND hold IS NOT NULL", sink);

    /// <summary>Has what is held of one stream tried again at once.</summary>
    public static void Hasten(this Database database, string sink, string stream)
    {
        const string Sql = "UPDATE outbox SET due = 0, tries = 0 WHERE sink = ?1 AND hold IS NOT NULL AND stream = ?2";
        database.Execute(Sql, sink, stream);
    }

    /// <summary>The held entries of an entry's stream that are older than it, newest first.</summary>
    public static List<OutboxEntry> HeldBefore(this Database database, string sink, OutboxEntry entry)
    {
        const string Sql = $"""
            SELECT {Outbox.EntryColumns} FROM outbox
            WHERE sink = ?1 AND hold IS NOT NULL AND stream = ?2 AND id < ?3
            ORDER BY id DESC
            """;
        return database.Query(Sql, Outbox.ReadEntry, sink, entry.Stream, entry.Id);
    }

    /// <summary>Gives up the held entries of an entry's stream that are older than it.</summary>
    public static void DropHeldBefore(this Database database, string sink, OutboxEntry entry) =>
        database.Finish(database.HeldBefore(sink, entry));

    /// <summary>When a held entry is next to be tried, or null if none is held.</summary>
    public static Instant? NextDue(this Database database, string sink) =>
        database.Time("SELECT min(due) FROM outbox WHERE sink = ?1 AND hold IS NOT NULL", sink);

    /// <summary>Held entries whose time has come. The least tried are first, so that a new one passes a heap.</summary>
    public static List<OutboxEntry> Due(this Database database, string sink, Instant now, int limit)
    {
        const string Sql = $"""
            SELECT {Outbox.EntryColumns} FROM outbox INDEXED BY outbox_held_by_tries
            WHERE sink = ?1 AND hold IS NOT NULL AND due <= ?2
            ORDER BY tries, id LIMIT ?3
            """;
        return database.Query(Sql, Outbox.ReadEntry, sink, now, limit);
    }

    /// <summary>Why the oldest held entry was refused, or null if none is held.</summary>
    public static string? OldestHold(this Database database, string sink)
    {
        const string Sql = """
            SELECT hold FROM outbox INDEXED BY outbox_held
            WHERE sink = ?1 AND hold IS NOT NULL AND hold <> ?2 ORDER BY id LIMIT 1
            """;
        return database.Query(Sql, row => row.GetString(0), sink, UnderWay).FirstOrDefault();
    }

    public static long CountHeld(this Database database, string sink) =>
        database.Number("SELECT count(*) FROM outbox WHERE sink = ?1 AND hold <> ?2", sink, UnderWay) ?? 0;
}
