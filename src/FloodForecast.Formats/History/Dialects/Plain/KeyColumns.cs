using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>
/// Finds the columns of a long table that say which series each row belongs to: by their headings, and then by what
/// the rows show.
/// </summary>
internal static partial class KeyColumns
{
    /// <summary>A column of codes has at most this many different ones for each row that shares a time.</summary>
    private const double MostCodesPerSeries = 1.2;

    /// <summary>A whole number with more digits than this is taken for a station's number.</summary>
    private const int MostDigitsOfValue = 4;

    /// <summary>Whether a key is mostly empty, and has each name once, starting on the first row.</summary>
    public static bool NamesBlocksOnce(TableLayout layout, int key)
    {
        string[] cells = layout.CellsOf(key);
        string[] names = Array.FindAll(cells, cell => cell.Length > 0);
        return cells[0].Length > 0 && 2 * names.Length <= cells.Length && names.Distinct().Count() == names.Length;
    }

    public static int[] Find(TableSource table, int[] candidates, RowSurvey survey)
    {
        TableLayout layout = table.Layout;
        if (Given(table) is { } given)
        {
            return given;
        }

        if (layout.HasColumn("series"))
        {
            return [layout.Column("series")];
        }

        if (layout.HasColumn("_time") && layout.HasColumn("_measurement", "_field"))
        {
            return InfluxTags(layout, candidates);
        }

        // An old logger numbers each of its tables, and writes their rows into one file.
        if (layout is { Headings: [], Times: DatePartColumns { CountsDaysOfYear: true, Year: 1 } })
        {
            return [0];
        }

        int[] headed = Array.FindAll(candidates, column => IsHeadedAsKey(layout, column));
        bool leavesValues = headed.Length < candidates.Length;
        int[] keys = UnheadedKeys.AddTo(leavesValues ? headed : [], table, candidates, survey);
        return CoordinateKeys.AddTo(keys, table, candidates, survey);
    }

    /// <summary>
    /// The flag applies to every file of a command, so a file may well lack the columns that it names.
    /// </summary>
    private static int[]? Given(TableSource table)
    {
        HistoryOptions options = table.File.Options;
        if (options.SeriesColumn is not { } headings)
        {
            return null;
        }

        if (options.HasNoSeriesColumn)
        {
            return [];
        }

        string[] names = table.Layout.HasColumn(headings)
            ? [headings]
            : headings.Split(',', StringSplitOptions.TrimEntries);
        int[] columns = Array.ConvertAll(names, name => table.Layout.Column(name));
        if (columns.Contains(Row.NoColumn))
        {
            table.File.Note($"it has no column {headings.Quoted()}, so --series-column is not used for it.");
            return null;
        }

        return columns;
    }

    /// <summary>InfluxDB's CSV has a column for each tag. The field comes last, as a unit may end its name.</summary>
    private static int[] InfluxTags(TableLayout layout, int[] candidates)
    {
        bool isPivoted = !layout.HasColumn("_value");
        IEnumerable<int> tags = candidates.Where(column =>
            layout.HeadingOf(column) is not ("" or "result" or "table" or ['_', ..])
            && (!isPivoted || layout.HoldsWords(column) || IsHeadedAsKey(layout, column))
        );
        int[] keys = [layout.Column("_measurement"), .. tags, layout.Column("_field")];
        bool hasNamedResults = layout.CellsOf(layout.Column("result")).Any(name => name is not ("" or "_result"));
        return
        [
            .. keys.Prepend(hasNamedResults ? layout.Column("result") : Row.NoColumn).Where(key => key != Row.NoColumn),
        ];
    }

    private static bool IsHeadedAsKey(TableLayout layout, int column) =>
        HeadingWords.NamesSeries(layout.HeadingOf(column)) && (layout.HoldsWords(column) || HoldsCodes(layout, column));

    /// <summary>Codes are whole numbers that repeat, unlike a count of rows or a stage under "Pegel".</summary>
    private static bool HoldsCodes(TableLayout layout, int column)
    {
        string[] cells = layout.CellsOf(column);
        if (!cells.All(cell => cell.All(char.IsAsciiDigit)))
        {
            return false;
        }

        int codes = cells.Distinct().Count();
        int times = layout.Sample.DistinctBy(layout.Times.Text).Count();
        bool isOneForEachSeries = codes <= MostCodesPerSeries * cells.Length / times;
        bool mayBeValue = HeadingOfValueToo().IsMatch(layout.HeadingOf(column)) && cells[0].Length <= MostDigitsOfValue;
        return codes == 1 || isOneForEachSeries || (!mayBeValue && codes < cells.Length);
    }

    [GeneratedRegex("^(pegel|gau?ge|sensor|logger|channel|measure|quantity|station|site)$", RegexOptions.IgnoreCase)]
    private static partial Regex HeadingOfValueToo();
}
