using NodaTime.Text;

namespace FloodForecast.Service.Intake.Files;

/// <summary>
/// A folder that uploads are moved aside to. Each goes into a lot, which is a subfolder named for the time, and keeps
/// its own path there. Any method may throw an <see cref="IOException"/> or an
/// <see cref="UnauthorizedAccessException"/>.
/// </summary>
internal sealed class UploadShelf(string folder)
{
    /// <summary>Ends the name of the file that says why its neighbour was refused.</summary>
    public const string ReasonSuffix = ".reason.txt";

    /// <summary>
    /// Ends the name of the file that has the header which its neighbour was read with, and its first rows.
    /// </summary>
    public const string HeaderSuffix = ".header.txt";

    public const long MostBytes = 1L << 30;
    public const int MostFiles = 50_000;

    private static readonly InstantPattern LotName = InstantPattern.CreateWithInvariantCulture("uuuuMMdd'T'HHmmss'Z'");

    /// <summary>Links are passed over, so that nothing outside is read or counted.</summary>
    private static readonly EnumerationOptions AllBelow = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.ReparsePoint,
    };

    /// <summary>Moves a file here. What goes beside it is written first, so that it is never found without.</summary>
    /// <param name="name">Its path within the watched folder.</param>
    /// <returns>Its new path.</returns>
    public string Put(string path, string name, IEnumerable<(string Suffix, byte[] Bytes)> beside, Instant now)
    {
        string target = Path.Combine(folder, LotName.Format(now), name);
        RequireNoLinkIn(target);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        List<string> written = [];
        try
        {
            foreach ((string suffix, byte[] bytes) in beside)
            {
                using var file = new FileStream(target + suffix, FileMode.CreateNew);
                written.Add(file.Name);
                file.Write(bytes);
            }

            // This only renames. File.Move would copy a file that it cannot rename, and leave the copy.
            Directory.Move(path, target);
            return target;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            written.ForEach(File.Delete);
            throw;
        }
    }

    /// <summary>The newest file here that had a name, or else its header. Null if there is none.</summary>
    public (Instant Moved, FileInfo File)? Newest(string name)
    {
        foreach ((Instant moved, DirectoryInfo lot) in Lots())
        {
            string path = Path.Combine(lot.FullName, name);
            FileInfo[] versions = [new(path + HeaderSuffix), new(path)];
            if (Array.Find(versions, file => file is { Exists: true, Length: > 0, LinkTarget: null }) is { } found)
            {
                RequireNoLinkIn(found.FullName);
                return (moved, found);
            }
        }

        return null;
    }

    /// <summary>The paths of the files that were refused since a time and are still here, the newest first.</summary>
    public IEnumerable<string> RefusedSince(Instant time) =>
        Lots()
            .TakeWhile(lot => lot.Moved >= time)
            .SelectMany(lot => lot.Folder.EnumerateFiles($"*{ReasonSuffix}", AllBelow))
            .Select(reason => reason.FullName[..^ReasonSuffix.Length])
            .Where(File.Exists);

    /// <summary>
    /// Deletes the lots from before a time, and the oldest beyond the limits. One lot alone may exceed those.
    /// </summary>
    public void Sweep(Instant keptFrom)
    {
        long bytes = 0;
        int count = 0;
        foreach ((Instant moved, DirectoryInfo lot) in Lots())
        {
            FileInfo[] files = lot.GetFiles("*", AllBelow);
            bool isNewest = count == 0;
            bytes += files.Sum(file => file.Length);
            count += files.Length;
            bool isBeyondLimits = !isNewest && (bytes > MostBytes || count > MostFiles);
            if (moved < keptFrom || isBeyondLimits || files.Length == 0)
            {
                lot.Delete(recursive: true);
            }
        }
    }

    /// <summary>The newest first. Whatever else is in the folder is not ours, and is left alone.</summary>
    private IEnumerable<(Instant Moved, DirectoryInfo Folder)> Lots()
    {
        var shelf = new DirectoryInfo(folder);
        if (!shelf.Exists || shelf.LinkTarget is not null)
        {
            return [];
        }

        return shelf
            .GetDirectories("*", new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint })
            .Select(lot => (Time: LotName.Parse(lot.Name), Folder: lot))
            .Where(lot => lot.Time.Success)
            .Select(lot => (Moved: lot.Time.Value, lot.Folder))
            .OrderByDescending(lot => lot.Moved);
    }

    /// <summary>Whoever may upload could make a link, and the daemon may write where they may not.</summary>
    private void RequireNoLinkIn(string path)
    {
        for (string? part = path; part?.Length >= folder.Length; part = Path.GetDirectoryName(part))
        {
            if (new FileInfo(part).LinkTarget is not null)
            {
                throw new IOException($"{part} is a link");
            }
        }
    }
}
