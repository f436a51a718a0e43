using System.Collections.Concurrent;
using FloodForecast.Forecasting;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage;

/// <summary>
/// The SQLite database in the data folder. Every change goes through <see cref="Write"/>, one transaction at a time,
/// and any number of readers may work beside it.
/// </summary>
internal sealed class Store : IDisposable
{
    public const string FileName = "floodforecast.db";

    /// <summary>Checking a larger file would hold up the start. Its damage shows when it is met.</summary>
    private const long LargestCheckedBytes = 500_000_000;

    /// <summary>
    /// The write-ahead log (WAL) lets readers work beside the writer. FULL syncs it at each commit, so that an
    /// acknowledged reading survives a power cut. It is folded into the file at 8,000 pages, and cut back to 64 MB.
    /// </summary>
    private const string WriterSettings = """
        PRAGMA journal_mode = WAL;
        PRAGMA synchronous = FULL;
        PRAGMA journal_size_limit = 67108864;
        PRAGMA wal_autocheckpoint = 8000;
        PRAGMA temp_store = MEMORY
        """;

    private readonly string _path;
    private readonly FileStream _folderLock;
    private readonly ReaderPool _readers;
    private readonly Database _writer;

    /// <summary>Held for a whole transaction, since every thread writes through the one connection.</summary>
    private readonly Lock _writing = new();

    private readonly ConcurrentDictionary<string, TaskCompletionSource> _waitingSinks = new();

    /// <summary>Opens the store, creating it or bringing it up to this release's format if need be.</summary>
    /// <exception cref="ServiceException">The folder is in use or unwritable, or the database is damaged.</exception>
    /// <exception cref="InputException">The database comes from a later release, or from another program.</exception>
    public Store(string folder)
    {
        _path = Path.Combine(folder, FileName);
        _folderLock = DataFolderLock.Take(folder);
        _readers = new ReaderPool(_path);
        try
        {
            _writer = new Database(_path, SqliteOpenMode.ReadWriteCreate);
            Prepare();
            Id = _writer.Query("SELECT id FROM store", row => row.GetString(0))[0];
        }
        catch (Exception failure)
        {
            _writer?.Dispose();
            _folderLock.Dispose();
            if (failure is SqliteException refusal)
            {
                string advice = refusal.MeansDamage() ? Damage.Advice : "";
                throw new ServiceException($"cannot open {_path}, which is left as it is: {refusal.Message}{advice}");
            }

            throw;
        }
    }

    /// <summary>A random name, which the store keeps for life.</summary>
    public string Id { get; }

    /// <summary>The data folder, which no other daemon uses while this is open.</summary>
    public string Folder => Path.GetDirectoryName(_path)!;

    /// <summary>The size of the database file, without its write-ahead log.</summary>
    public long Bytes => new FileInfo(_path).Length;

    /// <summary>Runs one transaction. It is on disk when this returns, and rolled back if the change throws.</summary>
    public void Write(Action<Database> change)
    {
        lock (_writing)
        {
            _writer.Execute("BEGIN IMMEDIATE");
            try
            {
                change(_writer);
                _writer.Execute("COMMIT");
                _writer.RunAfterCommitActions();
                WakeQueuedSinks();
            }
            finally
            {
                _writer.EndTransaction();
            }
        }
    }

    /// <summary>Reads one committed state, without waiting for the writer.</summary>
    public T Read<T>(Func<Database, T> read) => _readers.Read(read);

    /// <summary>Tests the disk with a write of 64 kB, since one that changes nothing succeeds on a full disk.</summary>
    /// <exception cref="SqliteException">The store cannot be written.</exception>
    public void Probe() => Write(database => database.Execute("UPDATE store SET probe = randomblob(65536)"));

    /// <summary>Completes when a transaction that queued something for a sink next commits.</summary>
    public Task NextQueued(string sink)
    {
        // The sink must go on in a thread of its own, and not in the writer's, which still holds the lock.
        const TaskCreationOptions OnAnotherThread = TaskCreationOptions.RunContinuationsAsynchronously;
        return _waitingSinks.GetOrAdd(sink, _ => new TaskCompletionSource(OnAnotherThread)).Task;
    }

    public void Dispose()
    {
        // The writer closes last, since only it can fold the write-ahead log into the file.
        _readers.Dispose();
        lock (_writing)
        {
            _writer.Dispose();
            _folderLock.Dispose();
        }
    }

    private void WakeQueuedSinks()
    {
        foreach (string sink in _writer.QueuedSinks)
        {
            if (_waitingSinks.TryRemove(sink, out TaskCompletionSource? waiting))
            {
                waiting.SetResult();
            }
        }
    }

    /// <summary>The checks come before the first write, so that a file which is refused is left as it is.</summary>
    private void Prepare()
    {
        int storedVersion = Schema.VersionOf(_writer, _path);
        if (Bytes < LargestCheckedBytes)
        {
            Damage.Check(_writer, _path);
        }

        _writer.Execute(WriterSettings);
        for (int version = storedVersion; version < Schema.Version; version++)
        {
            MigrateFrom(version);
        }
    }

    /// <summary>A script commits together with the version number that it leads to, so it never runs twice.</summary>
    private void MigrateFrom(int version)
    {
        string script = $"""
            {Schema.Migrations[version]}
            PRAGMA user_version = {version + 1};
            PRAGMA application_id = {Schema.ApplicationId};
            """;
        Write(database => database.Execute(script));
    }
}
