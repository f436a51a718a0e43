using FloodForecast.Forecasting;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;

namespace FloodForecast.Service.Intake.Files;

/// <summary>
/// Watches the folder that loggers upload to. A file is moved aside only once all its readings are on disk, and reading
/// one again adds nothing, so the daemon may be killed at any point.
/// </summary>
internal sealed class UploadWatcher : BackgroundService
{
    private const string FolderSubject = "upload folder";
    private const string FilesSubject = "uploads";

    /// <summary>
    /// A long file is stored in turns of this many batches, so that other loggers' files do not wait.
    /// </summary>
    private const int BatchesEachLook = 20;

    /// <summary>Only one file of more than this is held in memory at a time.</summary>
    private const int LargeBytes = 1 << 20;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(3);
    private static readonly Duration BetweenSweeps = Duration.FromMinutes(10);

    /// <summary>A refused file is a fault for this long, unless somebody takes it away.</summary>
    private static readonly Duration RefusalIsNewsFor = Duration.FromDays(1);

    private readonly UploadSettings _settings;
    private readonly Inbox _inbox;
    private readonly Health _health;
    private readonly TimeProvider _clock;
    private readonly UploadFolder _folder;
    private readonly UploadReader _reader;

    /// <summary>What is wrong with the folder itself, as found in the present look.</summary>
    private readonly List<string> _complaints = [];

    private Upload[] _uploads = [];
    private Instant _lastSweep = Instant.MinValue;

    public UploadWatcher(
        SiteSettings site,
        Store store,
        Inbox inbox,
        Health health,
        TimeProvider clock,
        ILogger<UploadWatcher> log
    )
    {
        _settings = site.Uploads!;
        _inbox = inbox;
        _health = health;
        _clock = clock;
        _folder = new UploadFolder(_settings.Folder);
        _reader = new UploadReader(site, _folder, store, clock, log);
    }

    private bool HasReadingsWaiting => _uploads.Any(upload => upload.Waiting.Count > 0);

    /// <summary>
    /// Looks at the folder once: takes what has settled, moves aside what is done, and reports what is wrong.
    /// </summary>
    public async Task LookAsync(CancellationToken cancellation)
    {
        _complaints.Clear();
        _uploads = IsOurs() ? PresentUploads() : [];
        foreach (Upload upload in _uploads)
        {
            cancellation.ThrowIfCancellationRequested();
            Attempt($"read {_folder.PathOf(upload.Name)}", () => Read(upload));
            await StoreSomeAsync(upload, cancellation);
            if (upload.IsDueToMove(isCrowded: _uploads.Length >= UploadFolder.MostFiles))
            {
                Attempt($"move {_folder.PathOf(upload.Name)} aside", () => MoveAside(upload));
            }
        }

        Attempt($"clear old files from {_settings.Folder}", SweepIfDue);
        Attempt($"read the refused files in {_settings.Folder}", ReportBadFile);
        ReportFolder();
    }

    public override void Dispose()
    {
        _folder.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // The watcher that follows a reload needs the folder before this one is disposed.
        using UploadFolder held = _folder;
        while (true)
        {
            await LookAsync(stoppingToken);
            await Task.Delay(HasReadingsWaiting ? TimeSpan.Zero : BetweenLooks, _clock, stoppingToken);
        }
    }

    /// <summary>
    /// A folder that cannot be written is still read, since its readings matter more than its tidiness.
    /// </summary>
    private bool IsOurs()
    {
        if (!Directory.Exists(_settings.Folder))
        {
            _complaints.Add($"there is no folder {_settings.Folder} that the daemon can see.");
            return false;
        }

        bool isOurs = true;
        Attempt($"write in {_settings.Folder}", () => isOurs = _folder.TryHold());
        if (!isOurs)
        {
            _complaints.Add($"another daemon watches {_settings.Folder}. Give each a folder of its own.");
        }

        return isOurs;
    }

    /// <summary>In the order that they were written, so that a correction is stored after what it corrects.</summary>
    private Upload[] PresentUploads()
    {
        Dictionary<string, Upload> known = _uploads.ToDictionary(upload => upload.Name);
        List<Upload> present = [];
        foreach (string name in _folder.Names(_complaints.Add))
        {
            Upload upload = known.GetValueOrDefault(name)
                ?? new Upload(name, new SettlingFile(_folder.PathOf(name), _clock, Upload.LargestBytes));
            Attempt($"read {_folder.PathOf(name)}", () => NoteChange(upload));
            present.Add(upload);
        }

        return
        [
            .. present.OrderBy(upload => upload.File.Written).ThenBy(upload => upload.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>What was wrong with the last version says nothing of a new one, unless the file never rests.</summary>
    private static void NoteChange(Upload upload)
    {
        if (upload.File.Look() && !upload.NeverRests)
        {
            upload.Fault = null;
        }
    }

    private void Read(Upload upload)
    {
        if (upload.HasTemporaryName)
        {
            bool isAbandoned = upload.File.StillFor >= Upload.AbandonedAfter;
            upload.Fault = isAbandoned ? "it has had a temporary name for a day, so its upload never finished." : null;
            return;
        }

        bool mustWait = upload.Waiting.Count > 0 || (upload.File.Length > LargeBytes && HasReadingsWaiting);
        if (mustWait)
        {
            return;
        }

        try
        {
            _reader.Read(upload);
        }
        catch (SqliteException failure)
        {
            upload.File.GiveAgain();
            _complaints.Add($"its files wait, since the store cannot be read: {failure.Cause()}.");
        }
    }

    private async Task StoreSomeAsync(Upload upload, CancellationToken cancellation)
    {
        for (int batches = 0; batches < BatchesEachLook && upload.Waiting.TryDequeue(out Arrival[]? batch); batches++)
        {
            if (!await _inbox.StoreAsync(batch, cancellation))
            {
                upload.Fault = "the daemon could not store all of it. Its log says why.";
            }
        }
    }

    private void MoveAside(Upload upload)
    {
        if (upload.File.Look())
        {
            upload.Fault = null;
            return;
        }

        string path = _folder.PathOf(upload.Name);
        UploadShelf shelf = upload.Fault is null ? _folder.Taken : _folder.Refused;
        string shelved = shelf.Put(path, upload.Name, upload.Neighbours(), _clock.Now());
        upload.Fault = null;

        bool grewMeanwhile = new FileInfo(shelved).Length != upload.File.Length;
        if (grewMeanwhile)
        {
            File.Move(shelved, path);
        }

        // A file that comes under the same name is a new one, even with the same size and date.
        upload.File.Look();
        upload.File.GiveAgain();
    }

    private void SweepIfDue()
    {
        Instant now = _clock.Now();
        if (now < _lastSweep || now >= _lastSweep + BetweenSweeps)
        {
            _folder.Taken.Sweep(now - _settings.Keep);
            _folder.Refused.Sweep(now - _settings.Keep);
            _lastSweep = now;
        }
    }

    /// <summary>The refused files are found on the disk, so that the fault outlasts a restart.</summary>
    private void ReportBadFile()
    {
        if (_uploads.LastOrDefault(upload => upload.Fault is not null) is { } bad)
        {
            _health.Report(new Problem(FilesSubject, $"{bad.Name} cannot be taken whole: {bad.Fault}".OneLine()));
        }
        else if (_folder.Refused.RefusedSince(_clock.Now() - RefusalIsNewsFor).FirstOrDefault() is { } path)
        {
            _health.Report(new Problem(FilesSubject, $"{path} was refused: {UploadFolder.ReasonFor(path)}".OneLine()));
        }
        else
        {
            _health.Clear(FilesSubject, "no bad file of the last day is left.");
        }
    }

    private void ReportFolder()
    {
        if (_complaints.Count == 0)
        {
            _health.Clear(FolderSubject, "it is in order again.");
            return;
        }

        _health.Report(new Problem(FolderSubject, _complaints[0].OneLine()));
    }

    /// <param name="what">Follows "cannot" in the complaint.</param>
    private void Attempt(string what, Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            _complaints.Add($"cannot {what}: {failure.Cause()}.");
        }
    }
}
