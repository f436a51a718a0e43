using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>
/// Keeps the receipts of one channel's entries. They are stored as they come, so that a restart repeats nothing. They
/// are also kept in memory, so that a full disk does not have a notice sent at every retry.
/// </summary>
internal sealed class ReceiptBook(string channel, IReadOnlyList<string> recipients, Store store, TimeProvider clock)
{
    private readonly Dictionary<long, Receipts> _open = [];

    /// <summary>The receipts that are not yet in the <see cref="ReceiptLog"/>.</summary>
    private readonly List<(long Notice, string Recipient, Instant Time)> _unlogged = [];

    /// <summary>Whoever has a newer notice of the alert counts as having this one.</summary>
    public Receipts Open(OutboxEntry entry)
    {
        if (!_open.TryGetValue(entry.Id, out Receipts? receipts))
        {
            receipts = new Receipts(onAdded: recipient => Note(entry, recipient));
            _open[entry.Id] = receipts;
        }

        receipts.Include(store.Read(database => database.Reached(entry)));
        return receipts;
    }

    /// <summary>Stores the receipts of an entry that stays in the outbox, and forgets them.</summary>
    public void Close(OutboxEntry entry)
    {
        if (_open.TryGetValue(entry.Id, out Receipts? receipts) && receipts.Recipients.Count > 0)
        {
            Save(entry, receipts);
        }

        Forget(entry);
    }

    public void Forget(OutboxEntry entry) => _open.Remove(entry.Id);

    /// <summary>Adds the new receipts to the lasting record, in the caller's transaction.</summary>
    public void Log(Database database)
    {
        foreach ((long notice, string recipient, Instant time) in _unlogged)
        {
            database.AddReceipt(notice, channel, recipient, time);
        }

        database.AfterCommit(_unlogged.Clear);
    }

    private void Note(OutboxEntry entry, string recipient)
    {
        _unlogged.Add((entry.Item, recipient, clock.Now()));
        if (_open.TryGetValue(entry.Id, out Receipts? receipts))
        {
            TryToStore(entry, receipts);
        }
    }

    private void Save(OutboxEntry entry, Receipts receipts) =>
        store.Write(database =>
        {
            database.SaveReached(entry, receipts.Recipients);
            Log(database);
        });

    private void TryToStore(OutboxEntry entry, Receipts receipts)
    {
        if (recipients.All(receipts.Has))
        {
            // The entry is about to be removed.
            return;
        }

        try
        {
            Save(entry, receipts);
        }
        catch (SqliteException)
        {
            // The other recipients must not wait for the disk. Storing the outcome fails too, and that is reported.
        }
    }
}
