using System.Text.RegularExpressions;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>Finds the columns of a long table that say which series each row belongs to, by its first rows.</summary>
internal static partial class KeyColumns
{
    /// <summary>A key tells apart at least this many rows for each time, on average.</summary>
    private const double LeastSeriesPerTime = 1.5;

    /// <summary>A column of codes has at most this many different ones for each row that shares a time.</summary>
    private const double MostCodesPerSeries = 1.2;

    /// <summary>A whole number with more digits than this is taken for a station's number.</summary>
    private const int MostDigitsOfValue = 4;

    private const int FewestRowsThatTakeTurns = 4;

    /// <summary>Judges by headings, or else takes the first column of words that tells series apart.</summary>
    public static int[] Find(TableLayout layout, int[] candidates)
    {
        if (layout.HasColumn("series"))
        {
            return [layout.Column("series")];
        }

        int[] headedAsKeys = Array.FindAll(candidates, column => IsHeadedAsKey(layout, column));
        bool leavesValues = headedAsKeys.Length < candidates.Length;
        if (headedAsKeys.Length > 0 && leavesValues)
        {
            return headedAsKeys;
        }

        return [.. candidates.Where(column => TellsSeriesApart(layout, column)).Take(1)];
    }

    /// <summary>Whether a column holds something, and none of it is a number.</summary>
    public static bool HoldsWords(TableLayout layout, int column)
    {
        string[] filled = Array.FindAll(CellsOf(layout, column), cell => !NumberCell.IsMissing(cell));
        return filled.Length > 0 && !filled.Any(IsNumber);
    }

    private static bool IsNumber(string cell) =>
        NumberCell.ValueOf(cell) is not null || NumberCell.TrySplitUnit(cell, out _, out _);

    private static bool IsHeadedAsKey(TableLayout layout, int column) =>
        KeyHeading().IsMatch(layout.HeadingOf(column)) && (HoldsWords(layout, column) || HoldsCodes(layout, column));

    /// <summary>Codes are whole numbers that repeat, unlike a count of rows or a stage under "Pegel".</summary>
    private static bool HoldsCodes(TableLayout layout, int column)
    {
        string[] cells = CellsOf(layout, column);
        if (!cells.All(cell => cell.All(char.IsAsciiDigit)))
        {
            return false;
        }

        int codes = cells.Distinct().Count();
        bool isOneForEachSeries = codes <= MostCodesPerSeries * cells.Length / TimeCount(layout);
        return codes == 1 || isOneForEachSeries || cells[0].Length > MostDigitsOfValue;
    }

    private static bool TellsSeriesApart(TableLayout layout, int column) =>
        HoldsWords(layout, column) && (SeparatesRowsOfOneTime(layout, column) || TakesTurns(CellsOf(layout, column)));

    private static bool SeparatesRowsOfOneTime(TableLayout layout, int column)
    {
        int distinctRows = layout.Sample.DistinctBy(row => (layout.Times.Text(row), row[column])).Count();
        return distinctRows >= LeastSeriesPerTime * TimeCount(layout);
    }

    /// <summary>The names of a few loggers, each with its own clock, take turns row by row. Remarks do not.</summary>
    private static bool TakesTurns(string[] cells)
    {
        if (cells.Length < FewestRowsThatTakeTurns || cells.Contains(""))
        {
            return false;
        }

        bool wordsRecur = 2 * cells.Distinct().Count() <= cells.Length;
        int changes = cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second);
        return wordsRecur && 2 * changes > cells.Length;
    }

    private static int TimeCount(TableLayout layout) => layout.Sample.DistinctBy(layout.Times.Text).Count();

    private static string[] CellsOf(TableLayout layout, int column) =>
        Array.ConvertAll(layout.Sample, row => row[column]);

    [GeneratedRegex(
        """
            ^( (station|site|gauge|gage|location|sensor|device|logger|monitoring_location|parameter|variable)
               ([\ _]?(id|no|nr|name|code|number))?    # as in station_id or "Site name"
             | id|name|measure|quantity|messstelle|pegel|estacao
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex KeyHeading();
}
