using System.IO.Enumeration;
using System.Text;
using FloodForecast.Formats.Uploads;

namespace FloodForecast.Service.Intake.Files;

/// <summary>
/// The folder that loggers upload to, with its two shelves. A file's name is its path within the folder. Any method
/// may throw an <see cref="IOException"/> or an <see cref="UnauthorizedAccessException"/>.
/// </summary>
internal sealed class UploadFolder(string path) : IDisposable
{
    /// <summary>
    /// No more than this many are looked at together. The rest wait until these have been moved aside.
    /// </summary>
    public const int MostFiles = 10_000;

    private const string TakenName = "taken";
    private const string RefusedName = "refused";
    private const string LockName = ".floodforecast-lock";

    // The errors when another process holds a lock: EWOULDBLOCK on Linux, and a sharing violation on Windows.
    private const int WouldBlock = 11;
    private const int SharingViolation = unchecked((int)0x80070020);

    /// <summary>Hidden files are the temporary ones of rsync and of FTP servers, or else belong to a login.</summary>
    private static readonly EnumerationOptions Visible = new() { IgnoreInaccessible = false };

    private FileStream? _lock;

    public UploadShelf Taken { get; } = new(Path.Combine(path, TakenName));

    public UploadShelf Refused { get; } = new(Path.Combine(path, RefusedName));

    public string PathOf(string name) => Path.Combine(path, name);

    /// <summary>Holds the folder, so that two daemons do not each take some of its files.</summary>
    /// <returns>False if another holds it.</returns>
    public bool TryHold()
    {
        var file = new FileInfo(PathOf(LockName));
        if (file.LinkTarget is not null || (_lock is not null && file.Exists))
        {
            return true;
        }

        try
        {
            Dispose();
            _lock = new FileStream(file.FullName, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            return true;
        }
        catch (IOException failure) when (failure.HResult is WouldBlock or SharingViolation)
        {
            return false;
        }
    }

    /// <summary>The names of the files in it and in its subfolders, up to <see cref="MostFiles"/>.</summary>
    /// <param name="complain">Is told of each link, and of each subfolder that cannot be read.</param>
    public List<string> Names(Action<string> complain)
    {
        List<string> names = [];
        Queue<string> folders = new([""]);
        while (names.Count < MostFiles && folders.TryDequeue(out string? folder))
        {
            try
            {
                List(folder, names, folders, complain);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                complain($"cannot read {PathOf(folder)}: {failure.Cause()}.");
            }
        }

        return names;
    }

    /// <summary>
    /// The header that a file's rows had when one of its name was last moved aside. A logger that appends writes that
    /// only once, and without it the columns' names and units would be lost.
    /// </summary>
    /// <returns>Empty if the file has its own, or there is none that fits.</returns>
    public byte[] LostHeader(string name, byte[] content)
    {
        if (!UploadedText.BeginsWithRow(content))
        {
            return [];
        }

        (Instant Moved, FileInfo File)?[] earlier = [Taken.Newest(name), Refused.Newest(name)];
        FileInfo? newest = earlier.MaxBy(version => version?.Moved)?.File;
        return newest is null ? [] : UploadedText.HeaderFor(content, StartOf(newest.FullName));
    }

    /// <summary>The reason that lies beside a refused file.</summary>
    public static string ReasonFor(string refused)
    {
        var reason = new FileInfo(refused + UploadShelf.ReasonSuffix);
        return reason.Length == 0 ? "" : Encoding.UTF8.GetString(StartOf(reason.FullName)).Split('\n')[0];
    }

    public void Dispose()
    {
        _lock?.Dispose();
        _lock = null;
    }

    private static byte[] StartOf(string file)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var start = new byte[UploadedText.LongestHeaderBytes];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private void List(string folder, List<string> names, Queue<string> folders, Action<string> complain)
    {
        var entries = new FileSystemEnumerable<(string Name, FileAttributes Kind)>(
            PathOf(folder),
            (ref entry) => (Path.Join(folder, entry.FileName), entry.Attributes),
            Visible
        )
        {
            // On Windows a point at the start hides nothing.
            ShouldIncludePredicate = (ref entry) => entry.FileName[0] != '.',
        };
        foreach ((string name, FileAttributes kind) in entries.Take(MostFiles))
        {
            if (kind.HasFlag(FileAttributes.ReparsePoint))
            {
                complain($"{PathOf(name)} is a link, and links are not followed. Remove it.");
            }
            else if (!kind.HasFlag(FileAttributes.Directory))
            {
                names.Add(name);
            }
            else if (name is not (TakenName or RefusedName or "lost+found"))
            {
                folders.Enqueue(name);
            }
        }
    }
}
