using System.Globalization;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;
using nietras.SeparatedValues;

namespace FloodForecast.Formats.History;

/// <summary>Reads a table with a header row, a column of times, and a column for each series.</summary>
internal sealed class CsvReader(string path, DateTimeZone? zone, Action<string> note)
{
    private const int LongestPreamble = 200;

    private static readonly string[] MissingWords = ["", "-", "--", "---", "na", "n/a", "#n/a", "nan", "null", "none"];

    private bool _hasAssumedZone;
    private Instant _previous = Instant.MinValue;

    /// <exception cref="InputException">It is no such table, or a time cannot be read.</exception>
    public Table Read(string text)
    {
        (char separator, Row header, int timeColumn) = FindHeader(text);
        List<Instant> times = [];
        Column[] columns = [.. header.Cells.Select(name => new Column(name))];
        foreach (Row row in Rows(text, separator).Where(row => row.Line > header.Line && !row.Cells.SequenceEqual(header.Cells)))
        {
            if (row.Cells.Skip(columns.Length).Any(cell => cell.Length > 0))
            {
                throw Fault(row, $"the row has {row.Cells.Length} cells and the header has {columns.Length}. A decimal comma needs ';' between the cells");
            }

            times.Add(TimeOf(row, timeColumn));
            for (int i = 0; i < Math.Min(columns.Length, row.Cells.Length); i++)
            {
                if (i != timeColumn && !columns[i].TryAdd(times[^1], row.Cells[i], separator, out string? cause))
                {
                    columns[i].Fault ??= Fault(row, $"in column {columns[i].Name.Quoted()}, {cause}").Message;
                }
            }
        }

        if (_hasAssumedZone)
        {
            note($"{path}: times with no zone are read as {zone?.Id ?? "UTC. Use --time-zone if they are local"}.");
        }

        return new Table(
            times,
            [.. columns.Where((column, i) => i != timeColumn && column.Name.Length > 0).Select(column => new Series(column.Name, path, [.. column.Values], column.Fault))]);
    }

    private static IEnumerable<Row> Rows(string text, char separator)
    {
        using SepReader reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All }).FromText(text);
        while (reader.MoveNext())
        {
            Row row = Current(reader);
            if (row.Cells.Any(cell => cell.Length > 0) && !row.Cells[0].StartsWith('#'))
            {
                yield return row;
            }
        }
    }

    private static Row Current(SepReader reader)
    {
        SepReader.Row row = reader.Current;
        var cells = new string[row.ColCount];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = row[i].ToString().Trim();
        }

        // With no header, Sep gives the first row the number of the second.
        return new Row(row.RowIndex == 0 ? 1 : row.LineNumberFrom, cells);
    }

    /// <summary>The header is the row above the first that holds a time, under the separator that makes it so.</summary>
    private (char Separator, Row Header, int TimeColumn) FindHeader(string text)
    {
        InputException? doubt = null;
        foreach (char separator in "\t;,|")
        {
            Row[] rows = [.. Rows(text, separator).Take(LongestPreamble).Where(row => row.Cells.Length > 1)];
            for (int i = 1; i < rows.Length; i++)
            {
                int column = Array.FindIndex(rows[i].Cells, cell => Timestamp.TryParse(cell, out _));
                if (column >= 0 && column < rows[i - 1].Cells.Length && (i + 1 == rows.Length || rows[i + 1].Cells.Length <= column || LooksLikeData(rows[i + 1].Cells[column])))
                {
                    return LooksLikeData(rows[i - 1].Cells[column])
                        ? throw (Timestamp.TryParse(rows[i - 1].Cells[column], out _) ? Fault(rows[i - 1], "there is no header row to name the columns") : NotATime(rows[i - 1], column))
                        : (separator, i > 1 ? WithUnits(rows[i - 2], rows[i - 1]) : rows[i - 1], column);
                }
            }

            doubt ??= rows.FirstOrDefault(row => LooksLikeData(row.Cells[0])) is { } first ? NotATime(first, 0) : null;
        }

        throw doubt ?? new InputException($"{path}: found no readings. Expected a header row, then rows with a time such as 2026-01-31T06:00:00Z and a value.");
    }

    /// <summary>The lower row or, if it holds the upper one's units, the two as one: <c>Stage (cm)</c>.</summary>
    private static Row WithUnits(Row upper, Row lower)
    {
        string[] units = [.. lower.Cells.Select(cell => cell.Trim('(', ')', '[', ']'))];
        return upper.Cells.Length == units.Length && units.Any(Units.IsKnown)
            ? lower with { Cells = [.. upper.Cells.Zip(units, (name, unit) => Units.IsKnown(unit) && Series.UnitIn(name) != unit ? $"{name} ({unit})" : name)] }
            : lower;
    }

    private static bool LooksLikeData(string cell) => cell.Length > 0 && char.IsAsciiDigit(cell[0]);

    private Instant TimeOf(Row row, int column)
    {
        if (!Timestamp.TryParse(row.Cells.ElementAtOrDefault(column) ?? "", out Timestamp time))
        {
            throw NotATime(row, column);
        }

        if (time.Offset is not null)
        {
            return time.In(DateTimeZone.Utc);
        }

        // When the clocks go back, the second pass through the repeated hour is told by the order of the rows.
        _hasAssumedZone = true;
        NodaTime.TimeZones.ZoneLocalMapping mapping = (zone ?? DateTimeZone.Utc).MapLocal(time.Local);
        return _previous = mapping.Count switch
        {
            0 => throw Fault(row, $"{row.Cells[column].Quoted()} does not exist in {mapping.Zone.Id}, where the clocks went forward. If the logger keeps standard time, give its offset, as in --time-zone +01:00"),
            _ => (mapping.First().ToInstant() > _previous ? mapping.First() : mapping.Last()).ToInstant(),
        };
    }

    private InputException NotATime(Row row, int column) => Fault(row, Timestamp.Objection(row.Cells.ElementAtOrDefault(column) ?? ""));

    private InputException Fault(Row row, string cause) => new($"{path}:{row.Line}: {cause}.");

    private sealed record Row(int Line, string[] Cells);

    private sealed class Column(string name)
    {
        private char? _decimalMark;

        public string Name => name;

        public List<Reading> Values { get; } = [];

        public string? Fault { get; set; }

        public bool TryAdd(Instant time, string cell, char separator, out string? cause)
        {
            char? mark = cell.Contains('.', StringComparison.Ordinal) ? '.' : cell.Contains(',', StringComparison.Ordinal) ? ',' : null;
            string plain = (separator == ',' ? cell : cell.Replace(',', '.')).Replace('−', '-');
            cause = null;
            if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            {
                cause = MissingWords.Contains(cell, StringComparer.OrdinalIgnoreCase) ? null : $"{cell.Quoted()} is not a plain number. Leave a missing value empty";
            }
            else if (mark is not null && (_decimalMark ??= mark) != mark)
            {
                cause = $"{cell.Quoted()} has '{mark}' where earlier values have '{_decimalMark}', so one of them may group thousands";
            }
            else
            {
                Values.Add(new Reading(time, value));
            }

            return cause is null;
        }
    }
}
