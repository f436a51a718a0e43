using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;
using nietras.SeparatedValues;

namespace FloodForecast.Formats.RainForecasts;

/// <summary>Reads and writes rain forecasts as CSV, with a row for each time of each member.</summary>
internal sealed class RainForecastCsv
{
    public const string Header = "gauge,issued,arrived,start,member,time,rain_mm";

    private static readonly string[] Columns = Header.Split(',');
    private static readonly char[] Separators = [',', ';', '\t'];

    private readonly OrderedDictionary<RainForecastDraft.Heading, RainForecastDraft> _drafts = [];

    /// <summary>The same few times come in row after row, so each is parsed once.</summary>
    private readonly Dictionary<string, Instant> _times = [];
    private readonly Dictionary<(string?, string?, string?), RainForecastDraft> _draftsByCells = [];

    private readonly string[] _headings;
    private readonly bool _mayHaveDecimalCommas;

    private RainForecastCsv(string[] headings, char separator)
    {
        _headings = headings;
        _mayHaveDecimalCommas = separator != ',';
    }

    /// <exception cref="FormatException">It cannot be read. The message names the line, if one is at fault.</exception>
    public static List<GaugeRainForecast> Read(TextReader text)
    {
        int line = 0;
        string header = "";
        while (header.Length == 0)
        {
            header = TextEncoding.TrimMarks(text.ReadLine() ?? throw new FormatException("it is empty")).Trim();
            line++;
        }

        char separator = Separators.MaxBy(one => header.Count(character => character == one));
        var csv = new RainForecastCsv(HeadingsIn(header, separator), separator);
        csv.ReadRows(text, separator, headerLine: line);
        return [.. csv._drafts.Values.Select(draft => draft.Finish())];
    }

    /// <summary>Writes a forecast's rows, to go under <see cref="Header"/>.</summary>
    public static void Write(TextWriter output, string gauge, RainForecast forecast)
    {
        // A gauge's id needs no quoting, and cannot begin a formula.
        string heading = $"{gauge},{forecast.Issued.Iso()},{forecast.Arrived.Iso()},{forecast.Start.Iso()}";
        for (int member = 0; member < forecast.Members.Count; member++)
        {
            foreach (Reading amount in forecast.Members[member])
            {
                output.WriteLine($"{heading},{member + 1},{amount.Time.Iso()},{amount.Value:0.######}");
            }
        }
    }

    private static string[] HeadingsIn(string header, char separator)
    {
        string[] headings = [.. header.Split(separator).Select(cell => cell.Trim().Trim('"').ToLowerInvariant())];
        bool hasIssue = headings.Contains("issued") || headings.Contains("arrived");
        if (!hasIssue || !headings.Contains("time") || !headings.Contains("rain_mm"))
        {
            throw new FormatException(
                $"its first line must name the columns 'issued', 'time' and 'rain_mm', but is {header.Quoted()}"
            );
        }

        string? repeated = Columns.FirstOrDefault(column => headings.Count(heading => heading == column) > 1);
        return repeated is null ? headings : throw new FormatException($"it has two columns {repeated.Quoted()}");
    }

    private void ReadRows(TextReader text, char separator, int headerLine)
    {
        SepReaderOptions options = Sep.New(separator).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        int line = headerLine + 1;
        try
        {
            using SepReader reader = options.From(text);
            while (reader.MoveNext())
            {
                ReadRow(CellsOf(reader.Current));
                line += 1 + reader.Current.Span.Count('\n');
            }
        }
        catch (FormatException failure)
        {
            throw new FormatException($"line {line}: {failure.Message}");
        }
        catch (NotSupportedException)
        {
            throw new FormatException($"the row at line {line} never ends. Is a quote not closed?");
        }
    }

    private static string[] CellsOf(SepReader.Row row)
    {
        var cells = new string[row.ColCount];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = TextEncoding.TrimMarks(row[i].ToString()).Trim();
        }

        return cells;
    }

    private void ReadRow(string[] cells)
    {
        if (cells.All(cell => cell.Length == 0))
        {
            return;
        }

        if (cells.Skip(_headings.Length).Any(cell => cell.Length > 0))
        {
            throw new FormatException($"it has {cells.Length} cells, and the header has {_headings.Length}");
        }

        RainForecastDraft draft = DraftOf(cells);
        if (Cell(cells, "start") is { } start)
        {
            draft.StartAt(TimeOf(start));
        }

        string time = Cell(cells, "time") ?? throw new FormatException("it has no 'time'");
        string amount = Cell(cells, "rain_mm") ?? throw new FormatException("it has no 'rain_mm'. No rain is 0");
        draft.Add(Cell(cells, "member") ?? "", TimeOf(time), _mayHaveDecimalCommas ? amount.Replace(',', '.') : amount);
    }

    private RainForecastDraft DraftOf(string[] cells)
    {
        var written = (Gauge: Cell(cells, "gauge"), Issued: Cell(cells, "issued"), Arrived: Cell(cells, "arrived"));
        if (!_draftsByCells.TryGetValue(written, out RainForecastDraft? draft))
        {
            var heading = RainForecastDraft.Heading.Of(written.Gauge, written.Issued, written.Arrived);
            _drafts.TryAdd(heading, new RainForecastDraft(heading));
            draft = _drafts[heading];
            _draftsByCells.Add(written, draft);
        }

        return draft;
    }

    private Instant TimeOf(string written)
    {
        if (!_times.TryGetValue(written, out Instant time))
        {
            time = RainForecastDraft.TimeOf(written);
            _times.Add(written, time);
        }

        return time;
    }

    /// <summary>Null if the column is absent or the cell is empty.</summary>
    private string? Cell(string[] cells, string column)
    {
        int index = Array.IndexOf(_headings, column);
        return index >= 0 && index < cells.Length && cells[index].Length > 0 ? cells[index] : null;
    }
}
