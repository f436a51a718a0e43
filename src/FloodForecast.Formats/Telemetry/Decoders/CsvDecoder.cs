using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Reads a line for each reading. The configuration gives columns by their numbers, from 1.</summary>
internal sealed class CsvDecoder : IPayloadDecoder
{
    public const string FormatName = "csv";

    private const string DefaultTimeColumn = "1";
    private const string DefaultValueColumn = "2";
    private const int LastColumn = 1000;

    public string Name => FormatName;

    public void Decode(Message message, SampleCollector samples)
    {
        const StringSplitOptions WithoutBlanks = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] lines = message.Text.Split(['\r', '\n'], WithoutBlanks);
        bool hasHeader = lines.Length > 0 && !lines[0].Any(char.IsAsciiDigit);
        samples.AttemptEach(hasHeader ? lines[1..] : lines, line => samples.Add(SampleOf(message, line)));
    }

    private static Sample SampleOf(Message message, string line)
    {
        PayloadFormat format = message.Format;
        string[] cells = line.Split(SeparatorOf(line), StringSplitOptions.TrimEntries);

        double value = Quantities.Number(Cell(format.Value ?? DefaultValueColumn).Replace(',', '.'));
        Timestamp? time =
            format.Time == Message.NoTime ? null : Message.ParseTime(Cell(format.Time ?? DefaultTimeColumn));
        return new Sample(value, time) { Devices = format.Device is null ? [] : [Cell(format.Device)] };

        string Cell(string column)
        {
            int index = Quantities.Whole(column, 1, LastColumn) - 1;
            if (index >= cells.Length)
            {
                throw new FormatException($"{line.Quoted()} has no column {column}");
            }

            return cells[index].Trim('"');
        }
    }

    /// <summary>A comma comes last, since beside a tab or a semicolon it marks decimals.</summary>
    private static char SeparatorOf(string line)
    {
        if (line.Contains('\t', StringComparison.Ordinal))
        {
            return '\t';
        }

        return line.Contains(';', StringComparison.Ordinal) ? ';' : ',';
    }
}
