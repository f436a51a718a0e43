using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>The columns that some records have between them, in the order in which they first come.</summary>
internal sealed class RecordColumns
{
    private const int MostColumns = 1000;

    /// <summary>Records that each have members of their own would make a table far larger than their file.</summary>
    private const long MostCells = 100_000_000;

    /// <summary>So many records are looked at to see whether they are readings.</summary>
    private const int SampleSize = 200;

    /// <summary>Items with more members of text than this are taken for readings only if every one is dated.</summary>
    private const int MostColumnsOfWords = 6;

    /// <summary>A lone item with more members of text than this describes a station.</summary>
    private const int MostWordsOfOneReading = 15;

    private readonly Dictionary<string, RecordColumn> _byHeading = [];

    /// <exception cref="FormatException">There are too many.</exception>
    public RecordColumns(IEnumerable<JsonRecord> records)
    {
        long recordCount = 0;
        foreach (JsonRecord record in records)
        {
            foreach (JsonRecord.Cell cell in record.Cells)
            {
                ColumnOf(cell).Take(cell);
            }

            if (All.Count > MostColumns || ++recordCount * All.Count > MostCells)
            {
                throw new FormatException($"the items of a list have {All.Count} different members, which is too many");
            }
        }
    }

    public List<RecordColumn> All { get; } = [];

    /// <summary>The columns of the readings' own times. Only if there are none do lesser times serve.</summary>
    public RecordColumn[] Times
    {
        get
        {
            RecordColumn[] times = [.. All.Where(column => column.HoldsTimes)];
            RecordColumn[] readings = Array.FindAll(times, column => !MemberNames.IsLifetime(column.Heading));
            RecordColumn[] observed = Array.FindAll(readings, column => !MemberNames.IsHandlingTime(column.Member));
            RecordColumn[] periodEnds = IsCatalogue ? [] : [.. times.TakeLast(1)];
            return Array.Find([observed, readings], some => some.Length > 0) ?? periodEnds;
        }
    }

    /// <summary>
    /// A catalogue of stations or datums has dates and numbers too, but each of its items has a name.
    /// </summary>
    private bool IsCatalogue =>
        All.Exists(column =>
            column.HoldsWords && !QualityCodes.IsHeading(column.Heading) && !ListFacts.NamesUnit(column.Heading)
        );

    /// <summary>Whether the first records have times, and something that may be a value.</summary>
    public static bool AreReadings(IEnumerable<JsonRecord> records)
    {
        JsonRecord[] sample = [.. records.Take(SampleSize)];
        if (sample.SelectMany(record => record.Cells).DistinctBy(cell => cell.Heading).Skip(MostColumns).Any())
        {
            return false;
        }

        var columns = new RecordColumns(sample);
        bool hasTimes = columns.AreDated(sample.Length) || columns.HaveTimeInParts(sample);
        return hasTimes && columns.All.Exists(column => column.MayHoldValues);
    }

    public RecordColumn? Find(string heading) => _byHeading.GetValueOrDefault(heading);

    /// <summary>
    /// Gives a record's cells, one for each of <see cref="All"/>. Of a repeated member, the last counts.
    /// </summary>
    public string[] CellsOf(JsonRecord record)
    {
        var cells = new string[All.Count];
        Array.Fill(cells, "");
        foreach (JsonRecord.Cell cell in record.Cells)
        {
            RecordColumn column = _byHeading[cell.Heading];
            bool needsUnit = column.HasSeveralUnits && !NumberCell.IsMissing(cell.Text);
            cells[column.Place] = needsUnit ? $"{cell.Text} {cell.Unit}".Trim() : cell.Text;
        }

        return cells;
    }

    /// <summary>In a catalogue, only some of the items have a date.</summary>
    private bool AreDated(int recordCount)
    {
        int wordColumns = All.Count(column => column.HoldsWords);
        if (recordCount == 1 && wordColumns > MostWordsOfOneReading)
        {
            return false;
        }

        bool isMostlyText = wordColumns > MostColumnsOfWords;
        int needed = isMostlyText ? recordCount : (recordCount / 2) + 1;
        return Times.Any(column => column.FilledCount >= needed);
    }

    /// <summary>
    /// A table may have a year, a month and a day, a spreadsheet's serial number, or hours from a start.
    /// </summary>
    private bool HaveTimeInParts(JsonRecord[] sample) =>
        sample.Length > 0
        && !All.Exists(column => column.HoldsTimes)
        && TimeColumnFinder.Find([.. All.Select(column => column.Heading)], new Row(1, CellsOf(sample[0]))) is { } found
        && (found.Columns.Length > 1 || !IsCatalogue);

    private RecordColumn ColumnOf(JsonRecord.Cell cell)
    {
        if (!_byHeading.TryGetValue(cell.Heading, out RecordColumn? column))
        {
            column = new RecordColumn(cell.Heading, cell.Member, All.Count);
            _byHeading.Add(cell.Heading, column);
            All.Add(column);
        }

        return column;
    }
}
