using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>A table as text, such as CSV. Any file that no other format has recognised is tried as one.</summary>
internal sealed partial class DelimitedTextFormat : IHistoryFormat
{
    /// <summary>The first under which rows hold a time and something else is taken.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    private static readonly char[] CommonSeparators = ['\t', ';', ','];

    public bool Recognises(HistorySource file) => true;

    public Table Read(HistorySource file)
    {
        if (BestSplit(file) is not { } split)
        {
            return file.Options.MayBeEmpty && HoldsOnlyHeadings(file) ? Table.EmptyReply : throw WhyItIsNoTable(file);
        }

        var text = new TextRows(file, split.Separator);
        var table = new TableSource(file, file.Stem, split.Layout)
        {
            IsSplitAtCommas = split.Separator == ',',
            Footer = Footer.Among(text.Tail(), split.Layout.Times),
        };
        IEnumerable<Row> rows = text.From(split.Layout.Sample[0].Line);
        return TableReader.Read(table, rows, LikelyDecimalMark(split.Separator, split.Layout));
    }

    /// <summary>
    /// Dated titles may have another separator than the data, so one that finds far more rows is preferred.
    /// </summary>
    private static Split? BestSplit(HistorySource file)
    {
        Split? best = null;
        foreach (char separator in Separators)
        {
            Row[] head = new TextRows(file, separator).Head();
            if (LayoutFinder.Find(head, file.Options.TimeColumn) is not { } layout)
            {
                continue;
            }

            if (separator == ',' && MayPartDecimals(layout))
            {
                continue;
            }

            var split = new Split(
                separator,
                layout,
                layout.Sample.Count(row => row.Cells.Length > layout.Times.Columns.Length && layout.Times.IsIn(row))
            );
            best = best is null || split.RowsOfData > 2 * best.RowsOfData ? split : best;
            if (2 * best.RowsOfData >= head.Length)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>With no headings, <c>2026-01-31 12,5</c> is a date and a value, and not an hour and a value.</summary>
    private static bool MayPartDecimals(TableLayout layout)
    {
        Row first = layout.Sample[0];
        bool hasPoints = layout.Sample.Any(row => row[1].Contains('.'));
        return layout.Headings.Length == 0 && TimestampParser.EndsInBareHour(first[0]) && !hasPoints;
    }

    /// <summary>Whether its one row heads a column of times. A complaint about a date does not.</summary>
    private static bool HoldsOnlyHeadings(HistorySource file) =>
        CommonSeparators.Any(separator =>
            new TextRows(file, separator).Head().Where(row => !row.IsComment).ToArray()
                is [{ FilledCellCount: > 1 } only]
            && only.Cells.Any(HeadingWords.NamesTime)
            && !Complaint().IsMatch(only.Text)
        );

    [GeneratedRegex(
        @"error|invalid|fail|time(d )?out|unavailable|denied|\b(try|not?|must|bad)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Complaint();

    /// <summary>Semicolons come with decimal commas, unless the numbers have none.</summary>
    private static char LikelyDecimalMark(char separator, TableLayout layout) =>
        separator == ';' && layout.Sample.SelectMany(row => row.Cells).Any(IsNumberWithComma) ? ',' : '.';

    private static bool IsNumberWithComma(string cell) =>
        cell.Contains(',', StringComparison.Ordinal) && NumberCell.ValueOf(cell) is not null;

    /// <summary>Points to the first row that looks like data, whose first cell was probably meant as a time.</summary>
    private static InputException WhyItIsNoTable(HistorySource file)
    {
        IEnumerable<Row> rows = CommonSeparators.SelectMany(separator => new TextRows(file, separator).Head());
        if (rows.FirstOrDefault(row => Folding.Of(row.Cells, FoldedPart.Month) is not null) is { } months)
        {
            return file.FaultAt(
                months.Line,
                "it has a column for each month, and no year in its rows. Add a column headed 'year'"
            );
        }

        Row? first = rows.FirstOrDefault(row => row.Cells.Length > 1 && char.IsAsciiDigit(row[0].FirstOrDefault()));
        return first is null
            ? file.HoldsNoReadings()
            : file.FaultAt(first.Line, $"it holds no series, since {Timestamp.Objection(first[0])}");
    }

    private sealed record Split(char Separator, TableLayout Layout, int RowsOfData);
}
