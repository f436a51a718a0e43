using System.Text;

namespace FloodForecast.Service.Intake.Files;

/// <summary>One file in the watched folder, and how far it has been taken.</summary>
/// <param name="name">Its path within the folder.</param>
internal sealed class Upload(string name, SettlingFile file)
{
    public const int LargestBytes = 32 << 20;

    /// <summary>A file that never rests, as when a row is added every few seconds, is read this often.</summary>
    public static readonly TimeSpan RestlessIsReadEvery = TimeSpan.FromMinutes(1);

    /// <summary>An upload that has not gone on for this long has failed. FTP servers give up as soon.</summary>
    public static readonly TimeSpan StalledAfter = TimeSpan.FromMinutes(5);

    /// <summary>A taken file stays in place for this long, since its logger may add to it or resume it.</summary>
    public static readonly TimeSpan LingersFor = TimeSpan.FromHours(1);

    /// <summary>A file with a temporary name is given this long to get its true one.</summary>
    public static readonly TimeSpan AbandonedAfter = TimeSpan.FromDays(1);

    private static readonly string[] TemporaryEndings =
    [
        ".tmp",
        ".temp",
        ".part",
        ".partial",
        ".filepart",
        ".crdownload",
        ".upload",
        ".uploading",
        ".writing",
        "~",
    ];

    public string Name => name;

    public SettlingFile File => file;

    public bool HasTemporaryName =>
        TemporaryEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
        || Path.GetFileName(name).StartsWith('~');

    /// <summary>The readings that have been read from it, and have yet to be stored.</summary>
    public Queue<Arrival[]> Waiting { get; set; } = [];

    /// <summary>Why some or all of its present version cannot be taken.</summary>
    public string? Fault { get; set; }

    /// <summary>How many times in a row it has been read while it was still changing.</summary>
    public int RestlessReads { get; set; }

    /// <summary>Whether it has been changing for so long that a slow upload no longer excuses a fault.</summary>
    public bool NeverRests => RestlessReads * RestlessIsReadEvery >= StalledAfter;

    /// <summary>Its start with the header that it borrowed, if it had none of its own.</summary>
    public byte[]? BorrowedStart { get; set; }

    /// <summary>What is to lie beside it once it is moved aside.</summary>
    public IEnumerable<(string Suffix, byte[] Bytes)> Neighbours()
    {
        if (Fault is not null)
        {
            yield return (UploadShelf.ReasonSuffix, Encoding.UTF8.GetBytes($"{Fault}\n"));
        }

        if (BorrowedStart is not null)
        {
            yield return (UploadShelf.HeaderSuffix, BorrowedStart);
        }
    }

    /// <param name="isCrowded">Whether other files wait for its place.</param>
    public bool IsDueToMove(bool isCrowded)
    {
        if (Waiting.Count > 0)
        {
            return false;
        }

        if (Fault is not null)
        {
            return file.StillFor >= StalledAfter;
        }

        // A file that is appended to for ever must start afresh before it outgrows the limit.
        bool isInTheWay = isCrowded || file.Length > LargestBytes / 8;
        return file.IsGiven && file.StillFor >= (isInTheWay ? SettlingFile.SettlesAfter : LingersFor);
    }
}
