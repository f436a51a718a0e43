using System.Globalization;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>The cells of one line of a message. A column is named by its number, from 1.</summary>
internal sealed class CsvLine
{
    /// <summary>Some loggers put brackets around a time, a name or the whole line.</summary>
    private static readonly char[] Wrapping = ['"', ' ', '[', ']', '{', '}'];

    /// <summary>A comma comes last, since beside a tab or a semicolon it marks decimals.</summary>
    private static readonly char[] SeparatorsBeforeComma = ['\t', ';'];

    private readonly string _text;
    private readonly char _separator;
    private readonly List<string> _cells = [];

    public CsvLine(string text)
    {
        _text = text;
        _separator = SeparatorsBeforeComma.FirstOrDefault(separator => PlacesOf(separator).Any(), ',');
        int start = 0;
        foreach (int end in PlacesOf(_separator).Append(text.Length))
        {
            _cells.Add(text[start..end].Trim().Trim(Wrapping));
            start = end + 1;
        }
    }

    public bool Has(string column) => IndexOf(column) < _cells.Count;

    /// <exception cref="FormatException">The line is too short.</exception>
    public string Cell(string column) =>
        Has(column) ? _cells[IndexOf(column)] : throw new FormatException($"{_text.Quoted()} has no column {column}");

    /// <summary>Empty at the end of the line.</summary>
    public string CellAfter(string column) => _cells.ElementAtOrDefault(IndexOf(column) + 1) ?? "";

    /// <summary>Gives a cell that should hold a number, with a point for a comma that must mark decimals.</summary>
    public string Number(string column)
    {
        string cell = Cell(column);
        bool isDecimalComma = _separator != ',' && cell.Count(character => character is ',' or '.') == 1;
        return isDecimalComma ? cell.Replace(',', '.') : cell;
    }

    /// <summary>The first column whose cell passes a test. Null if there is none.</summary>
    public string? FirstColumn(Func<string, bool> test, params string?[] except) =>
        _cells
            .Index()
            .Where(cell => test(cell.Item))
            .Select(cell => $"{cell.Index + 1}")
            .FirstOrDefault(column => !except.Contains(column));

    private static int IndexOf(string column) => int.Parse(column, CultureInfo.InvariantCulture) - 1;

    /// <summary>Finds a separator outside quotes. A quote that is never closed, as for inches, hides nothing.</summary>
    private IEnumerable<int> PlacesOf(char separator)
    {
        bool quotesArePaired = _text.AsSpan().Count('"') % 2 == 0;
        bool isOneQuotation = _text is ['"', .., '"'] && _text.AsSpan().Count('"') == 2;
        bool isQuoted = false;
        for (int i = 0; i < _text.Length; i++)
        {
            isQuoted ^= _text[i] == '"' && quotesArePaired && !isOneQuotation;
            if (_text[i] == separator && !isQuoted)
            {
                yield return i;
            }
        }
    }
}
