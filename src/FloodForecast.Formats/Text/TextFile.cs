using System.Text;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>The one place where users' text files are opened and written.</summary>
internal static class TextFile
{
    private const int LargestMebibytes = 64;
    private const int BufferBytes = 1 << 16;

    /// <summary>What a decoder puts in place of bytes that it cannot read.</summary>
    private const char ReplacementCharacter = '\uFFFD';

    /// <summary>Reads the whole of a small file.</summary>
    /// <exception cref="InputException">It cannot be read, is too large, or is not UTF-8, UTF-16 or UTF-32.</exception>
    public static string Read(string path)
    {
        using Stream bytes = Open(path);
        if (bytes.Length > LargestMebibytes << 20)
        {
            throw new InputException($"{path}: it has more than {LargestMebibytes} MiB.");
        }

        Encoding encoding = TextEncoding.Detect(bytes, path);
        if (!TextEncoding.IsUnicode(encoding))
        {
            int line = FirstLineThatIsNotUtf8(bytes);
            throw new InputException($"{path}:{line}: this line is not UTF-8. Save the file as UTF-8.");
        }

        using var reader = new StreamReader(bytes, encoding);
        return reader.ReadToEnd().TrimStart(TextEncoding.ByteOrderMark).TrimEnd('\0', TextEncoding.EndOfFileMark);
    }

    /// <summary>Opens a stream that can be read again from its start, even if the file is a pipe.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static Stream Open(string path)
    {
        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferBytes);
            return file.CanSeek ? file : MoveToMemory(file);
        }
        catch (Exception failure) when (IsFileFailure(failure))
        {
            throw Cannot("read", path, failure);
        }
    }

    /// <summary>Replaces a file whole or not at all, and keeps who may read it. A link stays a link.</summary>
    /// <param name="readableAs">A file whose permissions it takes if it is new.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Replace(string path, string text, string? readableAs = null)
    {
        try
        {
            string target = FollowLinks(path);
            string draft = $"{target}.new";
            using (StreamWriter writer = Create(draft))
            {
                CopyPermissions(File.Exists(target) ? target : readableAs, draft);
                writer.Write(text);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch (Exception failure) when (IsFileFailure(failure))
        {
            throw Cannot("write", path, failure);
        }
    }

    /// <summary>Starts a UTF-8 file with Unix line ends, and makes its folder if need be.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static StreamWriter Create(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            return new StreamWriter(path, append: false, encoding, BufferBytes) { NewLine = "\n" };
        }
        catch (Exception failure) when (IsFileFailure(failure))
        {
            throw Cannot("write", path, failure);
        }
    }

    private static int FirstLineThatIsNotUtf8(Stream bytes)
    {
        using var reader = new StreamReader(bytes, Encoding.UTF8);
        string[] lines = reader.ReadToEnd().Split('\n');
        return 1 + Array.FindIndex(lines, line => line.Contains(ReplacementCharacter, StringComparison.Ordinal));
    }

    private static MemoryStream MoveToMemory(FileStream pipe)
    {
        using (pipe)
        {
            var copy = new MemoryStream();
            pipe.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
    }

    private static string FollowLinks(string path)
    {
        if (!File.Exists(path))
        {
            return path;
        }

        return File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
    }

    private static void CopyPermissions(string? from, string to)
    {
        if (File.Exists(from) && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(to, File.GetUnixFileMode(from));
        }
    }

    private static bool IsFileFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException;

    private static InputException Cannot(string verb, string path, Exception failure)
    {
        string cause = Directory.Exists(path) ? "it is a folder" : CauseOf(failure);
        return new InputException($"cannot {verb} {path.Quoted()}: {cause}.");
    }

    private static string CauseOf(Exception failure) =>
        failure switch
        {
            FileNotFoundException or DirectoryNotFoundException => "there is no such file",
            UnauthorizedAccessException => "permission is denied",
            _ => failure.Message.TrimEnd('.'),
        };
}
