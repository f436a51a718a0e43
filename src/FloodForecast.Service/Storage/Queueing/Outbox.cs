using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Text;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage.Queueing;

/// <summary>
/// Keeps what each sink has yet to be sent. An entry is added in the transaction that stores its item, and removed
/// only once it is delivered, so a crash loses nothing. An entry that its sink refuses is among the
/// <see cref="Holds"/>, and one that can never be sent is set aside.
/// </summary>
internal static class Outbox
{
    /// <summary>What <see cref="ReadEntry"/> reads.</summary>
    public const string EntryColumns = "outbox.id, kind, item, stream, hold, tries";

    /// <summary>Adds an entry, and has its sink woken when the transaction commits.</summary>
    public static void Enqueue(this Database database, string sink, OutboxKind kind, long item, string stream = "")
    {
        const string Sql = "INSERT INTO outbox (sink, stream, kind, item) VALUES (?1, ?2, ?3, ?4)";
        database.Execute(Sql, sink, stream, (int)kind, item);
        database.QueuedSinks.Add(sink);
    }

    /// <summary>Drops every entry of a stream, because a newer one is about to take their place.</summary>
    public static void Withdraw(this Database database, string sink, string stream)
    {
        // The last condition lets SQLite use the index of streams, which leaves out the empty one.
        database.Execute("DELETE FROM outbox WHERE sink = ?1 AND stream = ?2 AND stream <> ''", sink, stream);
    }

    /// <summary>Removes a delivered entry, and the older ones of its stream, which it supersedes.</summary>
    public static void Delivered(this Database database, OutboxEntry entry)
    {
        if (entry.Stream != "")
        {
            const string Sql = """
                DELETE FROM outbox
                WHERE sink = (SELECT sink FROM outbox WHERE id = ?1) AND stream = ?2 AND stream <> '' AND id < ?1
                """;
            database.Execute(Sql, entry.Id, entry.Stream);
        }

        database.Finish(entry);
    }

    public static void Delivered(this Database database, IEnumerable<OutboxEntry> entries)
    {
        foreach (OutboxEntry entry in entries)
        {
            database.Delivered(entry);
        }
    }

    /// <summary>Removes an entry that need not be sent. It supersedes nothing.</summary>
    public static void Finish(this Database database, OutboxEntry entry) =>
        database.Execute("DELETE FROM outbox WHERE id = ?1", entry.Id);

    /// <summary>Removes entries that need not be sent.</summary>
    public static void Finish(this Database database, IEnumerable<OutboxEntry> entries)
    {
        foreach (OutboxEntry entry in entries)
        {
            database.Finish(entry);
        }
    }

    /// <summary>Keeps an entry that its sink will never take, with the reason, out of the way of the rest.</summary>
    public static void SetAside(this Database database, OutboxEntry entry, string refusal) =>
        database.Execute("UPDATE outbox SET refusal = ?2, hold = NULL WHERE id = ?1", entry.Id, refusal);

    /// <summary>The entries that wait for a sink and are not held, oldest first.</summary>
    public static List<OutboxEntry> Waiting(this Database database, string sink, int limit)
    {
        const string Sql = $"""
            SELECT {EntryColumns} FROM outbox INDEXED BY outbox_unheld
            WHERE sink = ?1 AND refusal IS NULL AND hold IS NULL
            ORDER BY id LIMIT ?2
            """;
        return database.Query(Sql, ReadEntry, sink, limit);
    }

    /// <summary>
    /// Finds the stream that was added to last, and gives its oldest entry. So a new alert passes a backlog, while each
    /// gauge's own notices stay in order.
    /// </summary>
    /// <param name="avoided">A stream to take only if there is no other.</param>
    /// <param name="prefix">What the stream's name must start with.</param>
    public static OutboxEntry? NextOfNewestStream(this Database database, string sink, string? avoided, string prefix)
    {
        const string Sql = $"""
            SELECT {EntryColumns} FROM outbox
            WHERE id = (
                SELECT min(id) FROM outbox
                WHERE sink = ?1 AND refusal IS NULL AND hold IS NULL AND substr(stream, 1, length(?3)) = ?3
                GROUP BY stream
                ORDER BY stream IS ?2, max(id) DESC LIMIT 1)
            """;
        List<OutboxEntry> entries = database.Query(Sql, ReadEntry, sink, avoided, prefix);
        return entries.Count > 0 ? entries[0] : null;
    }

    /// <summary>The entries of an entry's stream that are newer than it and wait unheld, newest first.</summary>
    public static List<OutboxEntry> WaitingBehind(this Database database, string sink, OutboxEntry entry)
    {
        const string Sql = $"""
            SELECT {EntryColumns} FROM outbox
            WHERE sink = ?1 AND stream = ?2 AND stream <> '' AND id > ?3 AND refusal IS NULL AND hold IS NULL
            ORDER BY id DESC
            """;
        return database.Query(Sql, ReadEntry, sink, entry.Stream, entry.Id);
    }

    /// <summary>The notices of floods at a gauge that a channel has yet to take, oldest first.</summary>
    public static List<WaitingNotice> FloodNoticesWaiting(this Database database, string channel, string gauge)
    {
        const string Sql = $"""
            SELECT {EntryColumns}, notice
            FROM outbox JOIN notices ON notices.id = item
            WHERE sink = ?1 AND refusal IS NULL AND gauge = ?2
            ORDER BY outbox.id
            """;
        List<WaitingNotice> floodsAndFaults = database.Query(Sql, ReadWaitingNotice, channel, gauge);
        return floodsAndFaults.FindAll(waiting => waiting.Notice.Alert.Level != Alert.SystemLevel);
    }

    /// <summary>The readable notices of one alert that a channel has yet to take.</summary>
    public static List<WaitingNotice> NoticesWaitingOf(this Database database, string channel, Alert alert)
    {
        const string Sql = $"""
            SELECT {EntryColumns}, notice
            FROM outbox JOIN notices ON notices.id = item
            WHERE sink = ?1 AND stream = ?2 AND stream <> '' AND refusal IS NULL AND alert = ?3 AND json_valid(notice)
            """;
        return database.Query(Sql, ReadWaitingNotice, channel, ChannelQueue.StreamOf(alert), alert.Id);
    }

    /// <summary>The id of the oldest item of a kind that a sink waits for, or null if it waits for none.</summary>
    public static long? OldestWaitingItem(this Database database, string sink, OutboxKind kind)
    {
        const string Sql = "SELECT min(item) FROM outbox WHERE sink = ?1 AND kind = ?2 AND refusal IS NULL";
        return database.Number(Sql, sink, (int)kind);
    }

    /// <summary>Whether any entry of a stream waits or is held.</summary>
    public static bool HasWaiting(this Database database, string sink, string stream)
    {
        const string Sql = "SELECT id FROM outbox WHERE sink = ?1 AND stream = ?2 AND stream <> '' AND refusal IS NULL";
        return database.Number(Sql, sink, stream) is not null;
    }

    /// <summary>It includes those that are held.</summary>
    public static long CountWaiting(this Database database, string sink) =>
        database.Number("SELECT count(*) FROM outbox WHERE sink = ?1 AND refusal IS NULL", sink) ?? 0;

    public static long CountSetAside(this Database database, string sink) =>
        database.Number("SELECT count(*) FROM outbox WHERE sink = ?1 AND refusal IS NOT NULL", sink) ?? 0;

    public static OutboxEntry ReadEntry(SqliteDataReader row) =>
        new(Id: row.GetInt64(0), Kind: (OutboxKind)row.GetInt32(1), Item: row.GetInt64(2), Stream: row.GetString(3))
        {
            IsHeld = !row.IsDBNull(4),
            IsUnderWay = !row.IsDBNull(4) && row.GetString(4) == Holds.UnderWay,
            Tries = row.GetInt32(5),
        };

    private static WaitingNotice ReadWaitingNotice(SqliteDataReader row) =>
        new(ReadEntry(row), StoredJson.Read<Notice>(row.GetString(6)));
}

/// <summary>A notice that a channel has yet to take, with its place in the outbox.</summary>
internal sealed record WaitingNotice(OutboxEntry Entry, Notice Notice);
