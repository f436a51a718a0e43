using System.Text;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>The one place where users' text files are opened and written.</summary>
internal static class TextFile
{
    /// <summary>Decodes UTF-8, UTF-16 or UTF-32.</summary>
    /// <param name="noteGuess">If given, any other text is read as Windows-1252, in which digits and dates are the same, and this is told.</param>
    /// <exception cref="InputException">The file cannot be read, or is not such text.</exception>
    public static string Read(string path, Action<string>? noteGuess = null)
    {
        byte[] bytes = Guarded(path, "read", () => File.ReadAllBytes(path));
        using var reader = new StreamReader(new MemoryStream(bytes), Guess(bytes), detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{path}: this is not a text file. Save a spreadsheet as CSV, and unpack an archive.");
        }

        if (reader.CurrentEncoding.IsSingleByte)
        {
            int line = Array.FindIndex(Encoding.UTF8.GetString(bytes).Split('\n'), text => text.Contains('\uFFFD', StringComparison.Ordinal)) + 1;
            (noteGuess ?? throw new InputException($"{path}:{line}: this line is not UTF-8. Save the file as UTF-8."))($"{path} is not UTF-8, and is read as Windows-1252.");
        }

        return text;
    }

    /// <summary>Replaces a file whole or not at all, and keeps who may read it.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Replace(string path, string text) => Guarded(path, "write", () =>
    {
        string target = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path : path;
        string draft = $"{target}.new";
        using (StreamWriter writer = Create(draft))
        {
            if (File.Exists(target) && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            writer.Write(text);
        }

        File.Move(draft, target, overwrite: true);
        return target;
    });

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static StreamWriter Create(string path) => Guarded(path, "write", () =>
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
        return new StreamWriter(path, append: false, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
    });

    private static Encoding Guess(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
    };

    private static T Guarded<T>(string path, string verb, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                _ when Directory.Exists(path) => "it is a folder",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                UnauthorizedAccessException => "permission is denied",
                _ => failure.Message.TrimEnd('.'),
            };
            throw new InputException($"cannot {verb} {path.Quoted()}: {cause}.");
        }
    }
}
