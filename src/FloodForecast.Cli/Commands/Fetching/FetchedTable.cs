using System.Globalization;
using System.Text;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;
using NodaTime.Text;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>
/// The CSV that <c>fetch</c> writes: a column of times in UTC, and one in SI units for each series. It is read back
/// strictly, so that no other file is taken for one and overwritten.
/// </summary>
internal sealed class FetchedTable
{
    private const string TimeHeading = "time";

    private readonly OrderedDictionary<string, Dictionary<Instant, double>> _columns = [];

    public IEnumerable<string> Names => _columns.Keys;

    public bool IsEmpty => _columns.Values.All(column => column.Count == 0);

    /// <returns>Null if the file is not such a table.</returns>
    public static FetchedTable? Read(string path)
    {
        using var reader = new StreamReader(TextFile.Open(path), Encoding.UTF8);
        return Read(reader);
    }

    /// <returns>Null if the text is not such a table.</returns>
    public static FetchedTable? Parse(string text) => Read(new StringReader(text));

    private static FetchedTable? Read(TextReader reader)
    {
        if (reader.ReadLine()?.Split(',') is not [TimeHeading, ..] headings)
        {
            return null;
        }

        var table = new FetchedTable();
        foreach (string name in headings.Skip(1))
        {
            table.Add(name, []);
        }

        while (reader.ReadLine() is { } row)
        {
            if (!table.TryAddRow(row.Split(',')))
            {
                return null;
            }
        }

        return table;
    }

    /// <summary>In order of time. None if there is no such series.</summary>
    public Reading[] ReadingsOf(string name)
    {
        Dictionary<Instant, double> column = _columns.GetValueOrDefault(name) ?? [];
        return [.. column.OrderBy(cell => cell.Key).Select(cell => new Reading(cell.Key, cell.Value))];
    }

    /// <summary>Adds readings as <see cref="Add"/> does, but a NaN takes away the value for its time.</summary>
    public void Revise(string name, Reading[] readings)
    {
        Add(name, readings);
        foreach (Reading withdrawn in readings.Where(reading => double.IsNaN(reading.Value)))
        {
            _columns[name].Remove(withdrawn.Time);
        }
    }

    /// <summary>A reading takes the place of any that the series has for its time.</summary>
    public void Add(string name, IEnumerable<Reading> readings)
    {
        _columns.TryAdd(name, []);
        foreach (Reading reading in readings)
        {
            _columns[name][reading.Time] = reading.Value;
        }
    }

    /// <summary>A series with no reading gets no column.</summary>
    public void Write(TextWriter csv)
    {
        string[] names = [.. Names.Where(name => _columns[name].Count > 0)];
        csv.WriteLine(string.Join(',', names.Prepend(TimeHeading)));
        foreach (Instant time in _columns.Values.SelectMany(column => column.Keys).Distinct().Order())
        {
            IEnumerable<string> cells = names.Select(name => CellOf(name, time));
            csv.WriteLine(string.Join(',', cells.Prepend(InstantPattern.ExtendedIso.Format(time))));
        }
    }

    public string ToText()
    {
        using var text = new StringWriter { NewLine = "\n" };
        Write(text);
        return text.ToString();
    }

    private string CellOf(string name, Instant time) =>
        _columns[name].TryGetValue(time, out double value)
            ? value.ToString("0.######", CultureInfo.InvariantCulture)
            : "";

    private bool TryAddRow(string[] cells)
    {
        ParseResult<Instant> time = InstantPattern.ExtendedIso.Parse(cells[0]);
        if (!time.Success || cells.Length != _columns.Count + 1)
        {
            return false;
        }

        foreach ((Dictionary<Instant, double> column, string cell) in _columns.Values.Zip(cells.Skip(1)))
        {
            if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            {
                column[time.Value] = value;
            }
            else if (cell.Length > 0)
            {
                return false;
            }
        }

        return true;
    }
}
