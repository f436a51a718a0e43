using System.Text;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>
/// An open history file, which can be read from its start as often as need be, by one reader at a time. Asking for
/// the text of a file that is not text throws an <see cref="InputException"/>.
/// </summary>
internal sealed class HistorySource(Stream bytes, string path, HistoryOptions options)
{
    private const int HeadCharacters = 2000;
    private const int LongestLineCharacters = 1 << 20;
    private const int BufferBytes = 1 << 16;
    private const int TailBytes = 1 << 14;

    private readonly HashSet<string> _noted = [];
    private Encoding? _encoding;
    private string? _head;

    public string Path => path;

    /// <summary>The file's name without its extension, which names a series that has no name of its own.</summary>
    public string Stem => System.IO.Path.GetFileNameWithoutExtension(path);

    public HistoryOptions Options => options;

    public long ByteCount => bytes.Length;

    /// <summary>The start of its text, without leading blanks: enough to recognise a format by.</summary>
    public string Head => _head ??= ReadHead();

    /// <summary>Whether its text has been read, and was not sound Unicode.</summary>
    public bool MayHaveStrayBytes =>
        _encoding is not null
        && (ReferenceEquals(_encoding, DamagedUtf8.Encoding) || !TextEncoding.IsUnicode(_encoding));

    /// <summary>Gives its bytes from the start. The caller leaves the stream open.</summary>
    public Stream Rewind()
    {
        bytes.Position = 0;
        return bytes;
    }

    /// <summary>Whether its first bytes are these.</summary>
    public bool StartsWith(ReadOnlySpan<byte> signature)
    {
        var start = new byte[signature.Length];
        Rewind().ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return signature.SequenceEqual(start);
    }

    public StreamReader OpenText()
    {
        _encoding ??= options.Encoding ?? DetectEncoding();
        return new StreamReader(
            Rewind(),
            _encoding,
            detectEncodingFromByteOrderMarks: true,
            BufferBytes,
            leaveOpen: true
        );
    }

    /// <exception cref="InputException">A line is too long.</exception>
    public IEnumerable<string> Lines()
    {
        using StreamReader reader = OpenText();
        while (reader.ReadLine() is { } line)
        {
            if (line.Length > LongestLineCharacters)
            {
                throw new InputException(
                    $"{path}: a line is longer than {LongestLineCharacters} characters, so this is no table."
                );
            }

            yield return TextEncoding.TrimMarks(line);
        }
    }

    /// <summary>Gives the whole lines at its end, without reading the rest.</summary>
    public string[] LastLines()
    {
        if (ByteCount <= TailBytes)
        {
            return [.. Lines()];
        }

        using StreamReader fromStart = OpenText();

        // A byte order mark settles the encoding only once something has been read.
        fromStart.Peek();
        bytes.Position = ByteCount - TailBytes;
        using var tail = new StreamReader(
            bytes,
            fromStart.CurrentEncoding,
            detectEncodingFromByteOrderMarks: false,
            leaveOpen: true
        );
        return
        [
            .. tail.ReadToEnd()
                .ReplaceLineEndings("\n")
                .Split('\n')
                .Skip(1)
                .Select(line => TextEncoding.TrimMarks(line)),
        ];
    }

    /// <summary>Tells the user of an assumption about this file.</summary>
    public void Note(string assumption) => options.Note($"{path}: {assumption}");

    /// <summary>Tells the user of something that many of its series may share.</summary>
    public void NoteOnce(string assumption)
    {
        if (_noted.Add(assumption))
        {
            Note(assumption);
        }
    }

    /// <summary>Makes the error for a line, counted from 1. The cause is a clause with no full stop.</summary>
    public InputException FaultAt(long line, string cause) => new($"{path}:{line}: {cause}.");

    /// <summary>Makes the error for a file that holds no readings. The cause is a clause with no full stop.</summary>
    public InputException HoldsNoSeries(string cause) => new($"{path} holds no series: {cause}.");

    public InputException HoldsNoReadings() =>
        HoldsNoSeries("found no readings. Expected rows with a time such as 2026-01-31T06:00:00Z and a value");

    private Encoding DetectEncoding()
    {
        Encoding encoding = TextEncoding.Detect(bytes, path);
        if (ReferenceEquals(encoding, DamagedUtf8.Encoding))
        {
            options.Note($"{path} is UTF-8 but for some stray bytes, which are read as Western text.");
        }
        else if (!TextEncoding.IsUnicode(encoding))
        {
            options.Note(
                $"{path} is not UTF-8, and is read as {TextEncoding.NameOf(encoding)}. "
                    + "Use --encoding if its names look wrong."
            );
        }

        return encoding;
    }

    private string ReadHead()
    {
        using StreamReader reader = OpenText();
        var buffer = new char[HeadCharacters];
        int length = reader.ReadBlock(buffer);
        return new string(buffer, 0, length).TrimStart(TextEncoding.ByteOrderMark).TrimStart();
    }
}
