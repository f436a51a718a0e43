using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>Finds where a table's data begin, below whatever titles and headings it has.</summary>
internal static partial class LayoutFinder
{
    /// <summary>This many rows after a possible first row are looked at, to see that the data go on.</summary>
    private const int RowsAhead = 4;

    /// <summary>This many of those may be remarks or footers.</summary>
    private const int OddRowsAllowed = 2;

    /// <param name="head">The first rows of the table.</param>
    /// <returns>Null if no row holds both a time and something else.</returns>
    public static TableLayout? Find(Row[] head)
    {
        for (int i = 0; i < head.Length; i++)
        {
            if (!CouldBeData(head[i]))
            {
                continue;
            }

            TimeColumns? times = TimeColumnFinder.Find(TableHeader.Above(head, i).Headings, head[i]);
            if (times is not null && StartsData(head, i, times))
            {
                return LayoutFrom(head, i, times);
            }
        }

        return null;
    }

    private static bool CouldBeData(Row row) =>
        !row.IsComment && row.Cells.Length >= 2 && row.Cells.Any(cell => cell.Any(char.IsAsciiDigit));

    /// <summary>A title may hold a date too, but the rows after it do not hold theirs in the same way.</summary>
    private static bool StartsData(Row[] head, int index, TimeColumns times)
    {
        Row row = head[index];
        if (!HasMoreThanTime(row, times))
        {
            return false;
        }

        Row[] next = [.. head.Skip(index + 1).Where(one => !one.IsComment).Take(RowsAhead)];
        if (next.Length == 0)
        {
            return true;
        }

        int oddRows = next.Count(one => !times.Text(one).Any(char.IsAsciiDigit) || !HasMoreThanTime(one, times));
        bool nextStartsAlike = StartsWithDigit(times.Text(next[0])) == StartsWithDigit(times.Text(row));
        return oddRows <= OddRowsAllowed && nextStartsAlike && !IsDatedTitle(row, times);
    }

    private static bool HasMoreThanTime(Row row, TimeColumns times) => row.Cells.Length > times.Columns.Length;

    private static bool StartsWithDigit(string time) => char.IsAsciiDigit(time.FirstOrDefault(char.IsLetterOrDigit));

    /// <summary>Whether a row is a label and its date, as in <c>From;2020-01-01</c>, with nothing beside.</summary>
    private static bool IsDatedTitle(Row row, TimeColumns times)
    {
        bool startsWithLabel = !row[0].Any(char.IsAsciiDigit) && !NumberCell.IsMissing(row[0]);
        return startsWithLabel && times.Columns[0] == 1 && row.Cells.Skip(2).All(cell => cell.Length == 0);
    }

    private static TableLayout LayoutFrom(Row[] head, int firstDated, TimeColumns times)
    {
        // A first row with a broken date is a fault in the data, and not the headings.
        int first = firstDated;
        while (first > 0 && HasBrokenDate(head[first - 1], head[firstDated], times))
        {
            first--;
        }

        TableHeader header = TableHeader.Above(head, first);
        IEnumerable<Row> titles = head[..firstDated].Where((row, i) => i < header.TitleCount || row.IsComment);
        Row[] sample = [.. head[first..firstDated], .. head[firstDated..].Where(row => !row.IsComment)];
        return new TableLayout([.. titles.Select(row => row.Text)], header.Headings, header.Units, times, sample);
    }

    private static bool HasBrokenDate(Row row, Row soundRow, TimeColumns times) =>
        row.Cells.Length == soundRow.Cells.Length && StartOfDate().IsMatch(row[times.Columns[0]]);

    [GeneratedRegex("^[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]")]
    private static partial Regex StartOfDate();
}
