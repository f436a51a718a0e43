using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>Finds the lines below a file's last row of data, which may state its unit or its zone.</summary>
internal static class Footer
{
    /// <summary>Only this many rows at the end are looked at.</summary>
    public const int MostRows = 50;

    /// <param name="lastRows">The rows at the end of a text or a sheet.</param>
    public static string[] Among(IEnumerable<Row> lastRows, TimeColumns times)
    {
        Row[] rows = [.. lastRows.TakeLast(MostRows)];
        int lastData = Array.FindLastIndex(rows, row => IsData(row, times));
        return Array.ConvertAll(rows[(lastData + 1)..], row => row.Text);
    }

    /// <summary>A lower table may keep its times in other columns than the first does.</summary>
    private static bool IsData(Row row, TimeColumns times)
    {
        if (row.IsComment)
        {
            return false;
        }

        int numbers = row.Cells.Count(cell => NumberCell.ValueOf(cell) is not null);
        bool isDatedNumber = numbers > 0 && row.Cells.Any(DateColumns.HoldsDate);
        return isDatedNumber || numbers == row.FilledCellCount || times.ReadInAnyOrder(row) is not null;
    }
}
