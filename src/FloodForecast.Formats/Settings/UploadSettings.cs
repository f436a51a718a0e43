using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Settings;

/// <summary>The folder that loggers upload files to, and how those are read.</summary>
/// <param name="Folder">Its full path.</param>
internal sealed record UploadSettings(string Folder)
{
    public static readonly Duration UsuallyKept = Duration.FromDays(30);

    /// <summary>For how long a file is kept once it has been moved aside.</summary>
    public Duration Keep { get; init; } = UsuallyKept;

    /// <summary>Whether a last line with no line break after it is whole, and not cut short.</summary>
    public bool TrustsLastLine { get; init; }

    /// <summary>The answers to what the files leave open. Each gauge gives its own zone and unit.</summary>
    public HistoryOptions Options { get; init; } = new(Note: _ => { });
}
