using System.Globalization;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Turns a table with a column for each hour, day or month into one with a row for each time.</summary>
internal sealed class FoldedTable
{
    private readonly TableSource _table;
    private readonly Folding _folding;

    /// <summary>The columns that are of the whole row, such as its station or its mean.</summary>
    private readonly int[] _asides;

    private FoldedTable(TableSource table, Folding folding)
    {
        _table = table;
        _folding = folding;
        IEnumerable<int> folded = folding.Quantities.SelectMany(quantity => quantity.Columns);
        _asides = [.. Enumerable.Range(0, Layout.Width).Except([.. folded, .. Layout.Times.Columns])];
    }

    private TableLayout Layout => _table.Layout;

    /// <returns>Null if each row has the whole time of its values.</returns>
    public static FoldedTable? Of(TableSource table)
    {
        foreach (FoldedPart part in Enum.GetValues<FoldedPart>())
        {
            if (Folding.Of(table.Layout.Headings, part) is { } folding && RowsLeaveOpen(table.Layout, part))
            {
                return new FoldedTable(table, folding);
            }
        }

        return null;
    }

    /// <summary>The order of day and month under which every row is dated the first, if only one is.</summary>
    public DateOrder OrderOfMonths()
    {
        bool fitsDayFirst = AreFirstsOfMonths(Layout, DateOrder.DayFirst);
        bool fitsMonthFirst = AreFirstsOfMonths(Layout, DateOrder.MonthFirst);
        if (_folding.Part != FoldedPart.Day || fitsDayFirst == fitsMonthFirst)
        {
            return DateOrder.Unknown;
        }

        return fitsDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
    }

    /// <summary>Gives a row for each slot of each row: the asides, then the time, then the quantities.</summary>
    public TableRows Unfold(IEnumerable<Row> rows, DateOrder order)
    {
        IEnumerable<Row> unfolded = rows.SelectMany(row => Unfold(row, order));
        Row[] sample = [.. unfolded.Where(row => !row.IsComment).Take(TableLayout.HeadLength)];
        if (sample.Length == 0)
        {
            throw _table.File.HoldsNoReadings();
        }

        string timeHeading = string.Join(' ', Layout.Times.Columns.Select(Layout.HeadingOf));
        IEnumerable<string> quantities = _folding.Quantities.Select(HeadingOf);
        IEnumerable<string> units = _folding.Quantities.Select(quantity => Layout.UnitOf(quantity.Columns[0]));
        TableLayout layout = Layout with
        {
            Headings = [.. _asides.Select(Layout.HeadingOf), timeHeading, .. quantities],
            Units = [.. _asides.Select(Layout.UnitOf), Layout.UnitOf(Layout.Times.Columns[0]), .. units],
            Times = new DateColumns(_asides.Length),
            Sample = sample,
            Asides = [.. Enumerable.Range(0, _asides.Length)],
            IsUnfolded = true,
        };
        NoteSlots();
        return new TableRows(_table with { Layout = layout }, unfolded);
    }

    private static bool RowsLeaveOpen(TableLayout layout, FoldedPart part) =>
        part switch
        {
            FoldedPart.Hour => TimesOf(layout, DateOrder.DayFirst)
                .Concat(TimesOf(layout, DateOrder.MonthFirst))
                .All(time => time.TimeOfDay == LocalTime.Midnight),
            FoldedPart.Day => AreFirstsOfMonths(layout, DateOrder.DayFirst)
                || AreFirstsOfMonths(layout, DateOrder.MonthFirst),
            _ => layout.Times is DatePartColumns { Month: Row.NoColumn, CountsDaysOfYear: false },
        };

    private static bool AreFirstsOfMonths(TableLayout layout, DateOrder order) =>
        TimesOf(layout, order).Any() && TimesOf(layout, order).All(time => time.Day == 1);

    private static IEnumerable<LocalDateTime> TimesOf(TableLayout layout, DateOrder order) =>
        layout.Sample.Select(row => layout.Times.Read(row, order)?.Local).OfType<LocalDateTime>();

    /// <summary>Columns that are headed by their slots alone take their table's name.</summary>
    private string HeadingOf(Folding.Quantity quantity) =>
        quantity.Heading.Any(char.IsLetter) && quantity.Heading[0] is not ('(' or '[')
            ? quantity.Heading
            : $"{_table.Name} {quantity.Heading}".Trim();

    private IEnumerable<Row> Unfold(Row row, DateOrder order)
    {
        if (row.IsComment || Layout.Times.Read(row, order) is not { } start)
        {
            yield return row.IsComment || RowFaults.IsNotData(row, Layout) ? row.AsComment() : throw Unreadable(row);
            yield break;
        }

        RowFaults.RequireNoExtraCells(row, _table);
        for (int i = 0; i < _folding.Slots.Length; i++)
        {
            string[] values = [.. _folding.Quantities.Select(quantity => row[quantity.Columns[i]])];
            if (_folding.TimeOf(start.Local, _folding.Slots[i]) is { } time && values.Any(cell => cell.Length > 0))
            {
                yield return new Row(
                    row.Line,
                    [.. _asides.Select(column => row[column]), TextOf(time, start), .. values]
                );
            }
        }
    }

    private InputException Unreadable(Row row) => RowFaults.UnreadableTime(row, _table);

    private static string TextOf(LocalDateTime time, Timestamp row)
    {
        string offset = row.Offset?.ToString("m", CultureInfo.InvariantCulture) ?? "";
        return time.ToString("uuuu-MM-dd'T'HH:mm:ss", CultureInfo.InvariantCulture) + offset;
    }

    private void NoteSlots()
    {
        int[] columns = _folding.Quantities[0].Columns;
        string meaning = _folding.Part switch
        {
            FoldedPart.Hour =>
                $"the times from {ClockOf(_folding.Slots[0])} to {ClockOf(_folding.Slots[^1])} of each row's day",
            FoldedPart.Day => "the days of each row's month",
            _ => "the months of each row's year",
        };
        _table.File.Note(
            $"the columns from {Layout.NameOf(columns[0]).Quoted()} to {Layout.NameOf(columns[^1]).Quoted()} "
                + $"are read as {meaning}."
        );

        static string ClockOf(int minutes) =>
            $"{minutes / NodaConstants.MinutesPerHour:00}:{minutes % NodaConstants.MinutesPerHour:00}";
    }
}
