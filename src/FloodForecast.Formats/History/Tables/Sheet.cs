using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>One sheet of a workbook, with its cells as text and its empty rows left out.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<Row> Rows)
{
    private const long LargestUnpackedGibibytes = 2;

    /// <summary>As many as Excel allows.</summary>
    private const int MostRows = 1 << 20;

    private const int MostColumns = 2000;

    /// <summary>Keeps a span that is stored a hair short of a whole hour from losing that hour.</summary>
    private const double RoundingHours = 1e-4;

    private static readonly TimeSpan HalfSecond = TimeSpan.FromSeconds(0.5);

    /// <summary>How a zip archive starts. An xlsx file is one.</summary>
    public static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 3, 4];

    /// <exception cref="InputException">The file is damaged, is too large, or is no workbook.</exception>
    public static List<Sheet> ReadAll(HistorySource file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            RequireBearableSize(file);
            return ReadSheets(file.Rewind());
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            // The library meets damage with exceptions of every kind.
            throw new InputException(
                $"{file.Path}: this is not a workbook that can be read ({failure.Message.OneLine().TrimEnd('.')}). "
                    + "Unpack an archive first, or save it as xlsx or CSV."
            );
        }
    }

    private static void RequireBearableSize(HistorySource file)
    {
        if (!file.StartsWith(ZipSignature))
        {
            return;
        }

        using var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => (double)entry.Length) > LargestUnpackedGibibytes << 30)
        {
            throw new InputException(
                $"{file.Path} unpacks to more than {LargestUnpackedGibibytes} GiB. Save it as CSV."
            );
        }
    }

    private static List<Sheet> ReadSheets(Stream bytes)
    {
        var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(bytes, configuration);
        List<Sheet> sheets = [];
        do
        {
            List<Row> rows = ReadRows(reader);
            sheets.Add(new Sheet(reader.Name ?? "sheet", rows));
        } while (reader.NextResult());

        return sheets;
    }

    private static List<Row> ReadRows(IExcelDataReader reader)
    {
        List<Row> rows = [];
        for (int line = 1; reader.Read() && line <= MostRows; line++)
        {
            IEnumerable<int> columns = Enumerable.Range(0, Math.Min(reader.FieldCount, MostColumns));
            var row = new Row(line, [.. columns.Select(column => TextOf(reader.GetValue(column)))]);
            if (!row.IsEmpty)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static string TextOf(object? cell) =>
        cell switch
        {
            DateTime time => TextOfTime(time),
            TimeSpan span => $"{(int)(span.TotalHours + RoundingHours):00}:{span + HalfSecond:mm\\:ss}",
            double number => TextOfNumber(number),
            _ => CellText.Clean($"{cell}"),
        };

    /// <summary>Writes a time to the nearest second.</summary>
    private static string TextOfTime(DateTime time)
    {
        // A time of day is stored as a date before 1900, or on the first day of 1904.
        if (time.Year < 1900 || time.Date == new DateTime(1904, 1, 1))
        {
            return $"{time + HalfSecond:HH:mm:ss}";
        }

        bool isOneWholeDay = time == new DateTime(1900, 1, 1);
        return isOneWholeDay ? "24:00:00" : $"{time + HalfSecond:yyyy-MM-dd'T'HH:mm:ss}";
    }

    /// <summary>Gives 1.234 a fourth decimal, which shows that its point groups no thousands.</summary>
    private static string TextOfNumber(double number)
    {
        string text = $"{number}";
        return text is [.., '.', _, _, _] ? $"{text}0" : text;
    }
}
