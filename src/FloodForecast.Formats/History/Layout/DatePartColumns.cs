using System.Globalization;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>
/// Times in a column each for the year, the month and the day, with or without a clock. A month or a day that has no
/// column is the first.
/// </summary>
internal sealed record DatePartColumns(
    int Year,
    int Month,
    int Day,
    ClockColumn? Clock = null,
    int HalfOfDay = Row.NoColumn
) : TimeColumns([.. new[] { Year, Month, Day, HalfOfDay }.Where(part => part != Row.NoColumn), .. Clock?.Columns ?? []])
{
    /// <summary>Whether the day is counted from the first of January, up to 366.</summary>
    public bool CountsDaysOfYear { get; init; }

    public override string? Assumption => CountsDaysOfYear ? "dates are read as a year and a day of that year." : null;

    public override string Text(Row row)
    {
        string date = CountsDaysOfYear ? DateOfDay(row) : $"{row[Year]}-{Part(row, Month)}-{Part(row, Day)}";
        return Clock is null ? date : $"{date} {Clock.Text(row)} {row[HalfOfDay]}".TrimEnd();
    }

    public override Timestamp? Read(Row row, DateOrder order) => ReadText(row, order);

    private static string Part(Row row, int column) => column == Row.NoColumn ? "1" : row[column];

    /// <summary>Gives the cells as they are if there is no such day.</summary>
    private string DateOfDay(Row row)
    {
        string asWritten = $"{row[Year]} day {row[Day]}";
        if (!Timestamp.TryParse($"{row[Year]}-01-01", out Timestamp newYear) || !int.TryParse(row[Day], out int day))
        {
            return asWritten;
        }

        bool exists = day >= 1 && day <= CalendarSystem.Iso.GetDaysInYear(newYear.Local.Year);
        return exists
            ? newYear.Local.Date.PlusDays(day - 1).ToString("uuuu-MM-dd", CultureInfo.InvariantCulture)
            : asWritten;
    }
}
