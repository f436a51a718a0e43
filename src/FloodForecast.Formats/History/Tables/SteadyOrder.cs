using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Settles dates that either order can read, where the rows are evenly spaced under one order only.</summary>
internal static class SteadyOrder
{
    /// <summary>Fewer dates than this may be evenly spaced by chance.</summary>
    private const int FewestDates = 4;

    /// <summary>A logger's clock wanders, so a step may be this much longer than the others.</summary>
    private const double Slack = 1.1;

    /// <returns><see cref="DateOrder.Unknown"/> if both orders are likely, or neither is.</returns>
    public static DateOrder Of(IEnumerable<Row> rows, TimeColumns times)
    {
        LocalDateTime[] dayFirst = TimesUnder(DateOrder.DayFirst);
        LocalDateTime[] monthFirst = TimesUnder(DateOrder.MonthFirst);

        // 01/01/2026 is the same in either order.
        if (rows.All(row => times.Read(row, DateOrder.DayFirst) == times.Read(row, DateOrder.MonthFirst)))
        {
            return DateOrder.DayFirst;
        }

        return Only(RunsThroughMidnight) ?? Only(HasEvenDates) ?? DateOrder.Unknown;

        LocalDateTime[] TimesUnder(DateOrder order) =>
            [.. rows.Select(row => times.Read(row, order)?.Local).OfType<LocalDateTime>().Distinct().Order()];

        DateOrder? Only(Func<LocalDateTime[], bool> isSteady)
        {
            bool fitsDayFirst = isSteady(dayFirst);
            if (fitsDayFirst == isSteady(monthFirst))
            {
                return null;
            }

            return fitsDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
        }
    }

    /// <summary>Whether no step from one day to another is longer than the steps within a day.</summary>
    private static bool RunsThroughMidnight(LocalDateTime[] times)
    {
        ILookup<bool, Duration> stepsByIsWithinDay = times
            .Zip(times.Skip(1))
            .ToLookup(pair => pair.First.Date == pair.Second.Date, pair => pair.Second.InUtc() - pair.First.InUtc());
        return stepsByIsWithinDay.Count == 2
            && stepsByIsWithinDay[false].Max() <= Slack * stepsByIsWithinDay[true].Max();
    }

    /// <summary>Whether its dates are all the same number of days, or of months, apart.</summary>
    private static bool HasEvenDates(LocalDateTime[] times)
    {
        LocalDate[] dates = [.. times.Select(time => time.Date).Distinct()];
        IEnumerable<Period> steps = dates.Zip(dates.Skip(1), (one, next) =>
            Period.Between(one, next, PeriodUnits.Months | PeriodUnits.Days)
        );
        return dates.Length >= FewestDates && steps.Distinct().Count() == 1;
    }
}
