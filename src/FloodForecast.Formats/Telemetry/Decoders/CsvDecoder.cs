using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Reads a line for each reading. The configuration gives columns by their numbers, from 1.</summary>
internal sealed class CsvDecoder : IPayloadDecoder
{
    public const string FormatName = "csv";

    private const string DefaultTimeColumn = "1";
    private const string DefaultValueColumn = "2";

    public string Name => FormatName;

    public bool ReadsJson => false;

    public void Decode(Message message, SampleCollector samples)
    {
        const StringSplitOptions WithoutBlanks = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] lines = message.Text.Split(['\r', '\n'], WithoutBlanks);
        bool hasHeader = lines.Length > 0 && !lines[0].Any(char.IsDigit);
        string? qualityColumn = message.Format.Quality ?? (hasHeader ? QualityColumnOf(new CsvLine(lines[0])) : null);
        samples.AttemptEach(hasHeader ? lines[1..] : lines, line =>
            Read(message, new CsvLine(line), qualityColumn, samples)
        );
    }

    private static void Read(Message message, CsvLine line, string? qualityColumn, SampleCollector samples)
    {
        PayloadFormat format = message.Format;
        string[] devices = format.Device is null ? [] : [line.Cell(format.Device)];
        if (!samples.Wants(devices))
        {
            return;
        }

        Sample sample = WrittenValue.Read(line.Number(format.Value ?? DefaultValueColumn)) with
        {
            Time = format.Time == Message.None ? null : message.ParseTime(TimeIn(line, format, samples)),
            Devices = devices,
            Quality = QualityIn(line, qualityColumn, samples),
        };
        samples.Add(sample);
    }

    private static bool IsBadWord(string cell) =>
        cell is [var first, ..] && char.IsLetter(first) && QualityCodes.IsBad(cell);

    private static string? QualityColumnOf(CsvLine header) => header.FirstColumn(StatedQuality.IsQualityName);

    /// <summary>A date with a clock in the next column is one time.</summary>
    private static string TimeIn(CsvLine line, PayloadFormat format, SampleCollector samples)
    {
        string column = format.Time ?? DefaultTimeColumn;
        string written = line.Cell(column);
        if (format.Clock is not null)
        {
            return TimeParts.Join(written, line.Cell(format.Clock));
        }

        string next = line.CellAfter(column);
        if (TimeParts.IsClock(written) && TimeParts.IsDateAlone(next))
        {
            return TimeParts.Join(next, written);
        }

        if (!TimeParts.IsDateAlone(written))
        {
            return written;
        }

        if (TimeParts.IsClock(next))
        {
            return TimeParts.Join(written, next);
        }

        string?[] used = [column, format.Value ?? DefaultValueColumn, format.Device, format.Quality];
        if (line.FirstColumn(TimeParts.MayBeClock, except: used) is { } clock)
        {
            samples.Note(
                $"a reading is dated midnight. If column {clock} is its clock, "
                    + $"write 'time: [{column}, {clock}]' under 'payload'"
            );
        }

        return written;
    }

    private static string? QualityIn(CsvLine line, string? column, SampleCollector samples)
    {
        if (column is null && line.FirstColumn(IsBadWord) is { } doubting)
        {
            samples.Note(
                $"a reading is used, though column {doubting} may say that it is bad. "
                    + $"Write 'quality: {doubting}' under 'payload', or 'quality: none'"
            );
        }

        if (column is null or Message.None)
        {
            return null;
        }

        if (!line.Has(column))
        {
            samples.Note(StatedQuality.AbsenceNote(column));
            return null;
        }

        return line.Cell(column);
    }
}
