using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>
/// Goes through all of a table's rows for what its first rows cannot show, such as a second station far below. It
/// reads nothing until it is asked.
/// </summary>
internal sealed class RowSurvey(TableLayout layout, IEnumerable<Row> rows, DateOrder order)
{
    /// <summary>A column with more different cells than this is no key.</summary>
    private const int MostDifferentCells = 50_000;

    private IEnumerable<Row> Data =>
        rows.Where(row =>
            !row.IsComment && row[layout.Times.Columns[0]].Any(char.IsAsciiDigit) && row.FilledCellCount > 1
        );

    /// <summary>Gives those of some columns that do not hold one thing throughout.</summary>
    public int[] Varying(int[] columns)
    {
        Row first = layout.Sample[0];
        List<int> steady = [.. columns];
        foreach (Row row in Data.TakeWhile(_ => steady.Count > 0))
        {
            steady.RemoveAll(column => row[column] != first[column]);
        }

        return [.. columns.Except(steady)];
    }

    /// <summary>
    /// Reads every row's time, and its cells in some columns. A row that is written twice counts once.
    /// </summary>
    /// <param name="valueColumn">The column whose values show whether rows belong together.</param>
    public KeyEvidence Gather(int[] columns, int valueColumn)
    {
        List<long> times = [];
        List<double> values = [];
        CodedColumn[] coded = Array.ConvertAll(columns, column => new CodedColumn(column));
        HashSet<(long, int)> seen = [];
        foreach (Row row in Data)
        {
            long? time = layout.Times.Read(row, order) is { } written ? TicksOf(written) : null;
            if (time is null || !seen.Add((time.Value, HashOf(row))))
            {
                continue;
            }

            times.Add(time.Value);
            values.Add(NumberCell.ValueOf(row[valueColumn]) ?? double.NaN);
            foreach (CodedColumn column in coded.Where(one => one.Words.Count <= MostDifferentCells))
            {
                column.Add(row[column.Column]);
            }
        }

        return new KeyEvidence(times, values, Array.FindAll(coded, column => column.Words.Count <= MostDifferentCells));
    }

    /// <summary>Only the order of the times matters here, so a zone that is still open counts as UTC.</summary>
    private static long TicksOf(Timestamp time) =>
        time.Local.WithOffset(time.Offset ?? Offset.Zero).ToInstant().ToUnixTimeTicks();

    private static int HashOf(Row row)
    {
        var hash = new HashCode();
        foreach (string cell in row.Cells)
        {
            hash.Add(cell);
        }

        return hash.ToHashCode();
    }
}
