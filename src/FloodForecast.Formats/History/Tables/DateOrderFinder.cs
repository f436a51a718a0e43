using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Works out whether a table's dates have the day or the month first. It never guesses in silence.</summary>
internal static class DateOrderFinder
{
    /// <param name="usual">The order of the table's dialect, which is used if no date shows another.</param>
    /// <returns><see cref="DateOrder.Unknown"/> if the dates need no order.</returns>
    /// <exception cref="InputException">The dates can be read in several ways, so the user must say.</exception>
    public static DateOrder Find(TableSource table, IEnumerable<Row> rows, DateOrder usual)
    {
        TableLayout layout = table.Layout;
        DateOrder given = table.File.Options.DateOrder;
        if (given != DateOrder.Unknown || !NeedsOrder(layout))
        {
            return given;
        }

        string firstTime = layout.Times.Text(layout.Sample[0]);
        bool hasPoints = firstTime.Split(' ')[0].Contains('.', StringComparison.Ordinal);
        DateOrder order = FirstOrderShown(rows, layout.Times) ?? (hasPoints ? DateOrder.DayFirst : usual);
        if (order == DateOrder.Unknown)
        {
            order = SteadyOrder.Of(rows, layout.Times);
        }

        if (YearCouldBeFirst(layout, order))
        {
            throw Ambiguous("its year first or last. Give --date-order ymd, dmy or mdy");
        }

        if (order == DateOrder.Unknown)
        {
            throw Ambiguous(
                "its day or its month first, and no other date settles it. Give --date-order dmy or --date-order mdy"
            );
        }

        string firstPart = order == DateOrder.DayFirst ? "day" : "month";
        table.File.Note($"dates are read with the {firstPart} first and the year last.");
        return order;

        InputException Ambiguous(string choice) =>
            table.File.FaultAt(layout.Sample[0].Line, $"{firstTime.Quoted()} could have {choice}");
    }

    /// <summary>Whether the first row has a date that cannot be read without an order.</summary>
    private static bool NeedsOrder(TableLayout layout) =>
        layout.Times is DateColumns
        && layout.Times.Read(layout.Sample[0], DateOrder.Unknown) is null
        && Timestamp.IsDatabase(layout.Times.Text(layout.Sample[0]));

    /// <summary>Looks for the first date that only one order can read, such as 13/01/2026.</summary>
    private static DateOrder? FirstOrderShown(IEnumerable<Row> rows, TimeColumns times)
    {
        foreach (string time in rows.Select(times.Text))
        {
            bool fitsDayFirst = Timestamp.TryParse(time, out _, DateOrder.DayFirst);
            bool fitsMonthFirst = Timestamp.TryParse(time, out _, DateOrder.MonthFirst);
            if (fitsDayFirst != fitsMonthFirst)
            {
                return fitsDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
            }
        }

        return null;
    }

    /// <summary>
    /// With two digits each, the year may come first too. The wrong order turns days into years, so the year is known
    /// to be last only if that reads more of the first rows, or reads them as a shorter span.
    /// </summary>
    private static bool YearCouldBeFirst(TableLayout layout, DateOrder yearLastOrder)
    {
        Instant[] yearFirst = SampleTimes(layout, DateOrder.YearFirst);
        Instant[] yearLast = SampleTimes(layout, yearLastOrder);
        if (yearFirst.Length == 0 || yearFirst.Length < yearLast.Length)
        {
            return false;
        }

        return yearLast.Length == 0 || SpanOf(yearFirst) <= SpanOf(yearLast);
    }

    private static Instant[] SampleTimes(TableLayout layout, DateOrder order)
    {
        IEnumerable<Timestamp> readable = layout
            .Sample.Select(row => layout.Times.Read(row, order))
            .OfType<Timestamp>();
        return [.. readable.Select(time => time.In(DateTimeZone.Utc))];
    }

    private static Duration SpanOf(Instant[] times) => times.Max() - times.Min();
}
