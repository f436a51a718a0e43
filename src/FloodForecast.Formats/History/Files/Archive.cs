using System.IO.Compression;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Tables;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Files;

/// <summary>
/// Unpacks a zip or gzip file in memory, with the archives within it, and reads each file that it can.
/// </summary>
/// <param name="read">Reads a file that is no archive.</param>
internal sealed class Archive(Func<HistorySource, Table> read)
{
    private const int LargestMebibytes = 256;
    private const int MostFiles = 1000;

    /// <summary>An archive may hold archives, but those may hold no more.</summary>
    private const int DeepestNesting = 2;

    /// <summary>So many files' faults are told when none can be read.</summary>
    private const int MostFaultsShown = 3;

    private readonly List<Table> _tables = [];
    private readonly List<string> _faults = [];
    private long _bytesLeft = LargestMebibytes << 20;
    private int _filesLeft = MostFiles;

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B, 8];

    /// <summary>A workbook is a zip too, and is told by its parts.</summary>
    public static bool Recognises(HistorySource file)
    {
        if (!file.StartsWith(Sheet.ZipSignature))
        {
            return file.StartsWith(GzipSignature);
        }

        try
        {
            using var zip = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
            return !zip.Entries.Any(entry =>
                entry.FullName is "[Content_Types].xml" or "xl/workbook.xml" or "mimetype"
            );
        }
        catch (InvalidDataException)
        {
            return true;
        }
    }

    /// <exception cref="InputException">It is damaged or too large, or none of its files can be read.</exception>
    public Table Read(HistorySource file)
    {
        Unpack(file, depth: 1);
        if (_tables.Count == 0)
        {
            string faults = string.Join(' ', _faults.Take(MostFaultsShown));
            throw new InputException(
                $"{file.Path}: none of the {_faults.Count} file(s) in it can be read. {faults}".Trim()
            );
        }

        foreach (string fault in _faults)
        {
            file.Options.Note($"left out a file: {fault}");
        }

        string format = _tables.Count == 1 ? $"{_tables[0].Format}, in an archive" : "an archive";
        return new Table(format, [.. _tables.SelectMany(table => table.Series)])
        {
            Times = _tables.SelectMany(table => table.Times),
        };
    }

    /// <summary>macOS adds a hidden file for each real one.</summary>
    private static bool IsUsersFile(ZipArchiveEntry entry) =>
        entry.Name.Length > 0 && !entry.Name.StartsWith("._", StringComparison.Ordinal) && entry.Name != ".DS_Store";

    private void Unpack(HistorySource file, int depth)
    {
        try
        {
            if (file.StartsWith(GzipSignature))
            {
                UnpackGzip(file, depth);
            }
            else
            {
                UnpackZip(file, depth);
            }
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or NotSupportedException)
        {
            string kind = file.StartsWith(GzipSignature)
                ? "an archive that can be read"
                : "a workbook that can be read, nor an archive";
            throw new InputException(
                $"{file.Path}: this is not {kind}. It is damaged or cut short, or packed in a rare way."
            );
        }
    }

    /// <summary>
    /// The library ends a stream that is cut short in silence, so the length at its end is checked here.
    /// </summary>
    private void UnpackGzip(HistorySource file, int depth)
    {
        using var gzip = new GZipStream(file.Rewind(), CompressionMode.Decompress, leaveOpen: true);
        using MemoryStream bytes = Inflate(gzip, file);
        if (!Checksums.EndsGzip(file.Rewind(), bytes.GetBuffer().AsSpan(0, (int)bytes.Length)))
        {
            throw new InvalidDataException();
        }

        bool hasSuffix = file.Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        Take(new HistorySource(bytes, hasSuffix ? file.Path[..^".gz".Length] : file.Path, file.Options), depth);
    }

    private void UnpackZip(HistorySource file, int depth)
    {
        using var zip = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
        foreach (ZipArchiveEntry entry in zip.Entries.Where(IsUsersFile))
        {
            if (entry.IsEncrypted)
            {
                throw new InputException($"{file.Path}: it is locked with a password. Unpack it first.");
            }

            using Stream packed = entry.Open();
            using MemoryStream bytes = Inflate(packed, file);
            if (Checksums.Crc32(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)) != entry.Crc32)
            {
                throw new InvalidDataException();
            }

            Take(
                new HistorySource(bytes, $"{file.Path}/{CellText.Clean(entry.FullName).OneLine()}", file.Options),
                depth
            );
        }
    }

    /// <summary>Counts the bytes as they come, since the sizes that an archive states may be false.</summary>
    private MemoryStream Inflate(Stream packed, HistorySource archive)
    {
        var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        _filesLeft--;
        while (_bytesLeft >= 0 && packed.Read(buffer) is > 0 and int count)
        {
            _bytesLeft -= count;
            bytes.Write(buffer, 0, _bytesLeft < 0 ? 0 : count);
        }

        return _bytesLeft >= 0 && _filesLeft >= 0
            ? bytes
            : throw new InputException(
                $"{archive.Path}: an archive is read up to {LargestMebibytes} MiB and {MostFiles} files. "
                    + "Unpack it first."
            );
    }

    private void Take(HistorySource file, int depth)
    {
        if (!Recognises(file))
        {
            TryRead(file);
        }
        else if (depth < DeepestNesting)
        {
            Unpack(file, depth + 1);
        }
        else
        {
            _faults.Add($"{file.Path} is an archive within two others. Unpack it first.");
        }
    }

    private void TryRead(HistorySource file)
    {
        try
        {
            _tables.Add(read(file));
        }
        catch (InputException fault)
        {
            _faults.Add(fault.Message);
        }
    }
}
