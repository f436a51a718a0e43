using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>
/// Finds keys whose headings say nothing, by how the rows fall into series when they are grouped by them.
/// </summary>
internal sealed class UnheadedKeys(TableSource table, KeyEvidence evidence, int firstValue)
{
    /// <summary>Keys must leave no more than this share of the times that come twice or run back.</summary>
    private const double MostDisorderLeft = 0.25;

    /// <summary>Grouping by a key must leave no more than this share of the values' zigzag.</summary>
    private const double MostZigzagLeft = 1.0 / 3;

    /// <summary>Fewer rows out of order than one in this many are a slip, or the hour that the clocks repeat.</summary>
    private const int ToleratedOneIn = 500;

    private const int FewestRowsOutOfOrder = 2;

    /// <summary>A column of numbers that is not headed as a code has each at least this often, if it is one.</summary>
    private const int FewestRowsPerCode = 2;

    private const int MostKeys = 4;

    /// <summary>Values that move this many usual steps, just where a name changes, are another series'.</summary>
    private const int LeastLeap = 10;

    /// <summary>Whole numbers of this many digits that come in blocks are stations' numbers.</summary>
    private const int FewestDigitsOfStation = 5;

    /// <param name="headed">The keys that are known by their headings.</param>
    /// <returns>All the keys, in the order of their columns.</returns>
    public static int[] AddTo(int[] headed, TableSource table, int[] candidates, RowSurvey survey)
    {
        TableLayout layout = table.Layout;
        int[] others = [.. candidates.Except(headed)];
        int[] suspects = Array.FindAll(others, column => MayBeKey(layout, column));
        int[] numeric = [.. others.Where(column => layout.HoldsNumbers(column) && !layout.Asides.Contains(column))];
        if (suspects.Length == 0 || numeric.Length == 0)
        {
            return headed;
        }

        // If every column of numbers could be a code, the last is taken for the values.
        int value = numeric
            .Except(suspects)
            .FirstOrDefault(column => !ColumnKinds.IsNoMeasurement(layout, column), numeric[^1]);
        int[] varying = survey.Varying([.. suspects.Where(column => column != value)]);
        if (varying.Length == 0)
        {
            return headed;
        }

        KeyEvidence evidence = survey.Gather([.. headed, .. varying], value);
        CodedColumn[] known = [.. evidence.Columns.Where(column => headed.Contains(column.Column))];
        CodedColumn[] found = new UnheadedKeys(table, evidence, value).Beside(known);
        return [.. headed.Union(found.Select(column => column.Column)).Order()];
    }

    private static bool MayBeKey(TableLayout layout, int column)
    {
        string heading = layout.HeadingOf(column);
        string[] cells = layout.CellsOf(column);
        if (
            ColumnKinds.IsRemark(heading)
            || HeadingWords.NamesPartOfTime(heading)
            || cells.All(cell => cell.Length == 0)
        )
        {
            return false;
        }

        bool holdsWords = !layout.HoldsNumbers(column) && cells.Any(cell => cell.Any(char.IsLetterOrDigit));
        if (holdsWords)
        {
            return !DateColumns.HoldsDate(cells[0]) && !ClockColumn.HoldsClock(cells[0]);
        }

        bool areCodes =
            cells.All(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit)) && cells.Any(cell => cell != "0");
        return areCodes
            && !IsHeadedAsMeasurement(layout, column)
            && FewestRowsPerCode * RunsOrRounds(cells) <= cells.Length;
    }

    /// <summary>
    /// Codes come in blocks, or in rounds that are as long as there are codes. Readings come back to an earlier value
    /// with no such rule, and so count as all different.
    /// </summary>
    private static int RunsOrRounds(string[] cells)
    {
        int codes = cells.Distinct().Count();
        int changes = cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second);
        bool isInBlocks = changes == codes - 1;
        bool isFew = codes * codes <= cells.Length;
        bool takesTurns = changes >= cells.Length - 2;
        return isInBlocks || isFew || takesTurns ? codes : cells.Length;
    }

    private static bool IsHeadedAsMeasurement(TableLayout layout, int column)
    {
        string heading = layout.HeadingOf(column);
        bool hasUnit = SeriesNames.UnitIn(heading) is not null || layout.UnitOf(column).Length > 0;
        return hasUnit
            || SeriesNames.IsStage(heading)
            || SeriesNames.IsDischarge(heading, null)
            || SeriesNames.IsRain(heading, null);
    }

    private CodedColumn[] Beside(CodedColumn[] known)
    {
        CodedColumn[] open = [.. evidence.Columns.Except(known).Where(column => column.Recurs).OrderBy(Unlikeliness)];
        CodedColumn[] keys = ThatOrder(known, open, evidence.Returns)
            ?? ThatOrder(known, open, evidence.Clashes)
            ?? known;
        foreach (CodedColumn column in open.Except(keys).Where(HoldsNames))
        {
            if (
                TakesTurns(column, keys)
                || (keys.Length == 0 && LeadsBlocks(column))
                || LeapsBetweenBlocks(column, keys)
            )
            {
                keys = [.. keys, column];
            }
        }

        Note(
            [.. keys.Except(known)],
            passedOver:
            [
                .. open.Except(keys).Where(column => keys.Length == 0 && HoldsNames(column) && column.IsInBlocks),
            ]
        );
        return keys;
    }

    /// <summary>Of columns that part the rows equally well, one of names is better than one of numbers.</summary>
    private (bool, int) Unlikeliness(CodedColumn column) =>
        (table.Layout.HoldsNumbers(column.Column), column.Words.Count);

    /// <summary>Adds the column that mends the most disorder, for as long as one mends any worth the name.</summary>
    /// <returns>Null if there is no disorder, or these columns do not account for it.</returns>
    private CodedColumn[]? ThatOrder(CodedColumn[] known, CodedColumn[] open, Func<CodedColumn[], double> disorder)
    {
        double tolerated = Math.Max(FewestRowsOutOfOrder - 1, evidence.RowCount / ToleratedOneIn);
        double atFirst = disorder(known);
        double left = atFirst;
        CodedColumn[] keys = known;
        while (left > tolerated && keys.Length < known.Length + MostKeys && open.Except(keys).Any())
        {
            CodedColumn best = open.Except(keys).MinBy(column => disorder([.. keys, column]))!;
            double after = disorder([.. keys, best]);
            if (left - after < 1)
            {
                break;
            }

            keys = [.. keys, best];
            left = after;
        }

        bool isMended = keys.Length > known.Length && left <= MostDisorderLeft * atFirst;
        return isMended && MakeSeries(keys) ? keys : null;
    }

    /// <summary>Any columns put the rows in order if they leave each row in a group of its own.</summary>
    private bool MakeSeries(CodedColumn[] keys) => FewestRowsPerCode * evidence.GroupCount(keys) <= evidence.RowCount;

    private static bool IsFlagLike(CodedColumn column) =>
        column.Words.Contains("") || (ColumnKinds.AreRemarks(column.Words) && !AreQuantities(column));

    /// <summary>Single letters are flags, but for Q beside the H or W of a stage.</summary>
    private static bool AreQuantities(CodedColumn column) =>
        column.Words.Contains("Q") && column.Words.All(word => word is "Q" or "H" or "W");

    private static bool AreStationNumbers(CodedColumn column) =>
        column.IsInBlocks && column.Words.All(word => word.Length >= FewestDigitsOfStation);

    private bool HoldsNames(CodedColumn column) =>
        !IsFlagLike(column)
        && (!table.Layout.HoldsNumbers(column.Column) || IsHeadedAsCode(column) || AreStationNumbers(column));

    /// <summary>The columns before the time are of the row, and hold no readings.</summary>
    private bool IsHeadedAsCode(CodedColumn column) =>
        column.Column < table.Layout.Times.Columns[0]
        || ColumnKinds.IsHeadedAsNoMeasurement(table.Layout.HeadingOf(column.Column));

    /// <summary>Loggers with their own clocks take turns, and their values zigzag unless they are kept apart.</summary>
    private bool TakesTurns(CodedColumn column, CodedColumn[] keys)
    {
        bool partsFurther = evidence.GroupCount([.. keys, column]) > evidence.GroupCount(keys);
        if (column.IsInBlocks || !partsFurther)
        {
            return false;
        }

        bool changesMostRows = keys.Length == 0 && 2 * column.Changes > evidence.RowCount;
        return changesMostRows || evidence.Zigzag([.. keys, column]) < MostZigzagLeft * evidence.Zigzag(keys);
    }

    /// <summary>Names come before the values that they name, and remarks after them, where nothing leaps.</summary>
    private bool LeadsBlocks(CodedColumn column) => column.IsInBlocks && column.Column < firstValue;

    private bool LeapsBetweenBlocks(CodedColumn column, CodedColumn[] keys)
    {
        if (!column.IsInBlocks)
        {
            return false;
        }

        double within = evidence.Zigzag([.. keys, column]);
        double leap = (evidence.Zigzag(keys) - within) / column.Changes;
        return within > 0 && leap > LeastLeap * within / evidence.RowCount;
    }

    private void Note(CodedColumn[] found, CodedColumn[] passedOver)
    {
        if (found.Length > 0)
        {
            string names = Suggestion.List(found.Select(column => table.Layout.NameOf(column.Column)));
            table.File.Note(
                $"its series are told apart by {names}. Give --series-column none if the rows are all one."
            );
        }

        foreach (CodedColumn column in passedOver)
        {
            string name = table.Layout.NameOf(column.Column).Quoted();
            table.File.Note(
                $"{name} changes partway, and is taken for a remark: {Suggestion.List(column.Words)}. "
                    + $"If these are different series, give --series-column {name}."
            );
        }
    }
}
