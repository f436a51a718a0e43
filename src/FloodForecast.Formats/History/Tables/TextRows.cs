using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;
using nietras.SeparatedValues;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Splits a text into rows at one separator, as often as asked. Empty rows are left out.</summary>
/// <param name="separator">A space stands for any run of blanks.</param>
internal sealed class TextRows(HistorySource file, char separator)
{
    /// <summary>A quoted heading may run on for this many lines after its first.</summary>
    private const int MostWrappedLines = 3;

    /// <summary>A row of data with more line breaks in its cells than this has a quote that is not closed.</summary>
    private const int MostBreaksInRow = 20;

    private bool IsSplitAtBlanks => separator == ' ';

    /// <summary>Splits the first lines one by one, so that a stray quote in a title cannot swallow the rest.</summary>
    /// <exception cref="InputException">A line is too long.</exception>
    public Row[] Head()
    {
        string[] lines = [.. file.Lines().Take(TableLayout.HeadLength)];
        List<Row> rows = [];
        int first = 0;
        while (first < lines.Length)
        {
            int end = LastLineOfRow(lines, first) + 1;
            rows.Add(new Row(first + 1, SplitLine(string.Join(' ', lines[first..end]))));
            first = end;
        }

        return [.. rows.Where(row => !row.IsEmpty)];
    }

    /// <summary>Splits the last lines one by one. Their numbers are not known.</summary>
    public IEnumerable<Row> Tail() =>
        file.LastLines()
            .Where(line => line.Length > 0)
            .TakeLast(Footer.MostRows)
            .Select(line => new Row(Line: 0, SplitLine(line)))
            .Where(row => !row.IsEmpty);

    /// <summary>Gives every row from a line on, counted from 1.</summary>
    /// <exception cref="InputException">A line is too long, or a quote is not closed.</exception>
    public IEnumerable<Row> From(int firstLine)
    {
        IEnumerable<Row> rows = IsSplitAtBlanks ? BlankSeparatedRows(firstLine) : DelimitedRows(firstLine);
        return rows.Where(row => !row.IsEmpty);
    }

    private static bool HasUnpairedQuote(string line) => line.AsSpan().Count('"') % 2 == 1;

    private static string[] SplitAtBlanks(string line)
    {
        // In aligned columns a heading may have single spaces of its own.
        if (!line.Any(char.IsAsciiDigit))
        {
            string[] headings = line.Split(
                "  ",
                StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
            );
            if (headings.Length > 1 && !headings[0].Contains(' ', StringComparison.Ordinal))
            {
                return headings;
            }
        }

        return line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }

    private static string[] CurrentCells(SepReader reader)
    {
        SepReader.Row row = reader.Current;
        var cells = new string[row.ColCount];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = CellText.Clean(row[i].ToString());
        }

        return cells;
    }

    private static int LineBreaksIn(string[] cells)
    {
        int breaks = 0;
        foreach (string cell in cells)
        {
            breaks += cell.AsSpan().Count('\n');
        }

        return breaks;
    }

    /// <summary>A row goes on to a later line if it opens a quoted cell that is closed soon after.</summary>
    private int LastLineOfRow(string[] lines, int first)
    {
        string line = lines[first];
        bool hasQuotedCell = line.StartsWith('"') || line.Contains($"{separator}\"", StringComparison.Ordinal);
        if (IsSplitAtBlanks || !hasQuotedCell || !HasUnpairedQuote(line))
        {
            return first;
        }

        int linesToTry = Math.Min(MostWrappedLines, lines.Length - first - 1);
        int closing = Array.FindIndex(lines, first + 1, linesToTry, HasUnpairedQuote);
        return closing < 0 ? first : closing;
    }

    private string[] SplitLine(string line)
    {
        if (IsSplitAtBlanks)
        {
            return SplitAtBlanks(line);
        }

        using SepReader reader = ReaderOptions().FromText(line);
        return reader.MoveNext() ? CurrentCells(reader) : [];
    }

    private IEnumerable<Row> BlankSeparatedRows(int firstLine) =>
        file.Lines().Select((line, i) => new Row(i + 1, SplitAtBlanks(line))).Skip(firstLine - 1);

    private IEnumerable<Row> DelimitedRows(int firstLine)
    {
        using StreamReader text = file.OpenText();
        for (int skipped = 1; skipped < firstLine; skipped++)
        {
            text.ReadLine();
        }

        using SepReader reader = WithinRowLimit(() => ReaderOptions().From(text));
        Func<bool> moveNext = reader.MoveNext;
        int line = firstLine;
        while (WithinRowLimit(moveNext))
        {
            string[] cells = CurrentCells(reader);
            int breaks = LineBreaksIn(cells);
            if (breaks > MostBreaksInRow || (breaks > 0 && cells.Any(HasSwallowedRow)))
            {
                throw file.FaultAt(line, "a quote is not closed, and would swallow the rows after it");
            }

            yield return new Row(line, cells);
            line += 1 + breaks;
        }
    }

    /// <summary>Whether a later line of a cell starts with a time, as a row of its own would.</summary>
    private bool HasSwallowedRow(string cell) =>
        cell.Split('\n').Skip(1).Any(line => Timestamp.IsDatabase(line.Split(separator)[0]));

    private SepReaderOptions ReaderOptions() =>
        Sep.New(separator).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };

    /// <summary>Turns the library's refusal of an endless row into an error for the user.</summary>
    private T WithinRowLimit<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException)
        {
            throw new InputException($"{file.Path}: a row is longer than 16 MiB. Is a quote not closed?");
        }
    }
}
