using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Service.Intake.Files;

/// <summary>A file that another program rewrites. Each version is given once, when it has stopped changing.</summary>
internal sealed class SettlingFile(string path, TimeProvider clock, int largestBytes = JsonPayload.LargestBytes)
{
    /// <summary>A file that has not changed for this long is taken to be finished.</summary>
    public static readonly TimeSpan SettlesAfter = TimeSpan.FromSeconds(15);

    private Version? _seen;
    private long _seenSince = clock.GetTimestamp();
    private Version? _given;
    private long _unreadSince = clock.GetTimestamp();

    /// <summary>Its size when it was last looked at. Zero if it was missing.</summary>
    public long Length => _seen?.Length ?? 0;

    /// <summary>When that version was written, as the file itself says.</summary>
    public Instant Written => _seen is { } seen ? Instant.FromDateTimeUtc(seen.Written) : Instant.MinValue;

    /// <summary>For how long it has been seen not to change.</summary>
    public TimeSpan StillFor => clock.GetElapsedTime(_seenSince);

    /// <summary>Whether that version has been given.</summary>
    public bool IsGiven => _seen is not null && _seen == _given;

    /// <summary>Notes its present version, without reading it.</summary>
    /// <returns>Whether it has changed.</returns>
    public bool Look()
    {
        Version? present = PresentVersion();
        if (present == _seen)
        {
            return false;
        }

        if (_seen is null || IsGiven)
        {
            _unreadSince = clock.GetTimestamp();
        }

        _seen = present;
        _seenSince = clock.GetTimestamp();
        return true;
    }

    /// <summary>The content, if it has settled and has not been given before. Otherwise null.</summary>
    /// <exception cref="IOException">It stays missing, is empty or too large, or cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">It may not be read.</exception>
    public byte[]? TakeIfSettled()
    {
        Look();
        if (StillFor < SettlesAfter)
        {
            return null;
        }

        if (_seen is not { } present)
        {
            _given = null;
            throw new IOException("there is no such file");
        }

        if (present == _given || Read(present) is not { } content)
        {
            return null;
        }

        _given = present;
        return content;
    }

    /// <summary>
    /// The content as it stands, if changes have kept it from being read for some time. Otherwise null. It is given
    /// again when it settles, and throws as <see cref="TakeIfSettled"/> does.
    /// </summary>
    public byte[]? TakeIfUnreadFor(TimeSpan patience)
    {
        bool isDue = !IsGiven && clock.GetElapsedTime(_unreadSince) >= patience;
        if (!isDue || _seen is not { } present || Read(present) is not { } content)
        {
            return null;
        }

        _unreadSince = clock.GetTimestamp();
        return content;
    }

    /// <summary>Has the version that was last given be given again.</summary>
    public void GiveAgain() => _given = null;

    private byte[]? Read(Version version)
    {
        // A pipe or a device has no length either, and reading one might never end.
        if (version.Length == 0)
        {
            throw new IOException("it is empty, or is a pipe or a device");
        }

        if (version.Length > largestBytes)
        {
            throw new IOException($"it has {version.Length} bytes, and the limit is {largestBytes}");
        }

        // The writer must stay free to replace it meanwhile.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var content = new byte[version.Length];
        int length = file.ReadAtLeast(content, content.Length, throwOnEndOfStream: false);
        return length < content.Length || PresentVersion() != version ? null : content;
    }

    /// <summary>That of a link is its target's. Null if there is no file.</summary>
    private Version? PresentVersion()
    {
        var named = new FileInfo(path);
        FileSystemInfo? file = named.LinkTarget is null ? named : named.ResolveLinkTarget(returnFinalTarget: true);
        return file is FileInfo { Exists: true } found ? new Version(found.Length, found.LastWriteTimeUtc) : null;
    }

    private readonly record struct Version(long Length, DateTime Written);
}
