using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>Finds the columns in which one row holds a time, by its cells and their headings.</summary>
internal sealed partial class TimeColumnFinder
{
    private const int EarliestYear = 1700;

    private const int LatestYear = 2200;
    private const int DaysOfLeapYear = 366;

    /// <summary>A clock's column is judged by this many rows.</summary>
    private const int RowsJudged = 100;

    private static readonly string[] YearHeadings =
    [
        "year",
        "yyyy",
        "yy",
        "yr",
        "jahr",
        "ano",
        "año",
        "année",
        "annee",
        "year_rtm",
    ];
    private static readonly string[] MonthHeadings = ["month", "mm", "mo", "mon", "monat", "mes", "mês", "mois"];
    private static readonly string[] DayHeadings = ["day", "dd", "dy", "tag", "dia", "día", "jour"];

    private readonly string[] _headings;
    private readonly Row[] _head;
    private readonly int _index;
    private readonly Row _row;

    private TimeColumnFinder(string[] headings, Row[] head, int index)
    {
        _headings = headings;
        _head = head;
        _index = index;
        _row = head[index];
    }

    private IEnumerable<int> AllColumns => Enumerable.Range(0, _row.Cells.Length);

    private int ZoneColumn => Array.FindIndex(_headings, ZoneHeading().IsMatch);

    /// <returns>Null if the row holds no time.</returns>
    public static TimeColumns? Find(string[] headings, Row row) => Find(headings, [row], index: 0, timeHeading: null);

    /// <param name="index">The row's place among the first rows of its table.</param>
    /// <param name="timeHeading">The heading of the times, if the user has named one.</param>
    /// <returns>Null if the row holds no time.</returns>
    public static TimeColumns? Find(string[] headings, Row[] head, int index, string? timeHeading)
    {
        var finder = new TimeColumnFinder(headings, head, index);
        return finder.FindNamed(timeHeading)
            ?? finder.FindDate()
            ?? finder.FindDateParts()
            ?? finder.FindMonthOrYear()
            ?? finder.FindCountedTime(finder.FirstColumn(finder.HoldsCount))
            ?? finder.FindUnheadedDayOfYear();
    }

    private TimeColumns? FindNamed(string? heading)
    {
        int column = heading is null ? Row.NoColumn : FirstColumn(one => HasHeading(one, [heading]));
        return DateColumns.HoldsDate(_row[column]) ? DatesIn(column) : FindCountedTime(column);
    }

    /// <summary>Of several dates it prefers the observation's, then one with a zone, then one with a clock.</summary>
    private DateColumns? FindDate()
    {
        int[] dates =
        [
            .. AllColumns
                .Where(HoldsDate)
                .OrderByDescending(column => ObservationHeading().IsMatch(Heading(column)))
                .ThenBy(column => HeadingWords.NamesOtherTime(Heading(column)))
                .ThenByDescending(NamesZone)
                .ThenByDescending(column => _row[column].Length > "2026-01-31".Length),
        ];
        return dates.Length == 0 ? null : DatesIn(dates[0]) with { IsOneOfSeveral = dates.Length > 1 };
    }

    private DateColumns DatesIn(int column)
    {
        Row[] rows = RowsWith(row => DateColumns.HoldsDate(row[column]) || row[column].Length == 0);
        string[] cells = [.. rows.Select(row => row[column]).Where(cell => cell.Length > 0)];
        bool lacksClock = DateColumns.HoldsZonedMidnight(_row[column])
            ? cells.All(DateColumns.HoldsDateAlone)
            : DateColumns.HoldsDateAlone(_row[column]);
        ClockColumn? clock = lacksClock ? ClockColumn.Find(_headings, rows, [column]) : null;
        var dates = new DateColumns(column, clock, clock is null && lacksClock ? Row.NoColumn : HalfOfDayColumn(rows));
        return dates with
        {
            ZoneColumn = ZoneColumnOf(dates),
            HasBuddhistYears = cells.Length > 0 && cells.All(BuddhistYears.AreIn),
        };
    }

    /// <summary>AM may also be a region's or an observer's code, so beside a 24-hour clock it is not used.</summary>
    private int HalfOfDayColumn(Row[] rows)
    {
        int column = FirstColumn(one => rows.Length > 0 && rows.All(row => HalfDays.IsWord(row[one])));
        bool hasOtherHours = column != Row.NoColumn && rows.Any(row => HourOf24().IsMatch(row.Text));
        return hasOtherHours ? Row.NoColumn : column;
    }

    /// <summary>Judges the hours as they are read, where no cell shows them as a clock.</summary>
    private int HalfOfDayColumn(Row[] rows, TimeColumns times)
    {
        int column = HalfOfDayColumn(rows);
        bool fits = column != Row.NoColumn && rows.All(row => times.ReadInAnyOrder(row)?.Local.Hour is >= 1 and <= 12);
        return fits ? column : Row.NoColumn;
    }

    /// <summary>Beside times that are headed as UTC, a zone under an unknown heading is only the station's.</summary>
    private int ZoneColumnOf(DateColumns dates)
    {
        if (ZoneColumn != Row.NoColumn || _headings.Length == 0 || dates.Columns.Any(NamesZone))
        {
            return ZoneColumn;
        }

        return FirstColumn(column => PlainZone().IsMatch(_row[column]) && Zones.ZoneOfName(_row[column]) is not null);
    }

    /// <summary>A day with no month beside it is a day of the year, unless the months have a column each.</summary>
    private DatePartColumns? FindDateParts()
    {
        int year = FirstColumn(column => HasHeading(column, YearHeadings) && HoldsYear(column));
        if (year == Row.NoColumn)
        {
            return null;
        }

        int month = FirstColumn(column => HasHeading(column, MonthHeadings));
        int day = FirstColumn(column => HasHeading(column, DayHeadings));
        if (month != Row.NoColumn && day != Row.NoColumn)
        {
            return WithClock(new DatePartColumns(year, month, day));
        }

        int dayOfYear = FirstColumn(column => DayOfYearHeading().IsMatch(HeadingWords.Spaced(Heading(column))));
        if (dayOfYear == Row.NoColumn || Folding.Of(_headings, FoldedPart.Month) is not null)
        {
            return null;
        }

        return WithClock(new DatePartColumns(year, Row.NoColumn, dayOfYear) { CountsDaysOfYear = true });
    }

    /// <summary>MM is the month where it first comes, and then the minute.</summary>
    private DatePartColumns WithClock(DatePartColumns date)
    {
        string[] headings =
        [
            .. _headings.Select((heading, i) => i > date.Day && HasHeading(i, ["mm"]) ? "min" : heading),
        ];
        Row[] rows = RowsWith(row => row[date.Year].Length == _row[date.Year].Length);
        ClockColumn? clock = ClockColumn.Find(headings, rows, date.Columns);
        int half = clock is null
            ? Row.NoColumn
            : HalfOfDayColumn(
                rows,
                new DatePartColumns(date.Year, date.Month, date.Day, clock) { CountsDaysOfYear = date.CountsDaysOfYear }
            );
        return new DatePartColumns(date.Year, date.Month, date.Day, clock, half)
        {
            CountsDaysOfYear = date.CountsDaysOfYear,
            ZoneColumn = ZoneColumn,
        };
    }

    /// <summary>A row needs no whole date if the rest of it is in the headings.</summary>
    private TimeColumns? FindMonthOrYear()
    {
        int year = FirstColumn(column => HoldsYear(column) && (column == 0 || HasHeading(column, YearHeadings)));
        if (year != Row.NoColumn && Folding.Of(_headings, FoldedPart.Month) is not null)
        {
            return new DatePartColumns(year, Row.NoColumn, FirstColumn(column => HasHeading(column, DayHeadings)));
        }

        int month = FirstColumn(column => HasHeading(column, MonthHeadings));
        int both = FirstColumn(column => MonthColumn.HoldsMonth(_row[column]));
        bool hasParts = year != Row.NoColumn && month != Row.NoColumn;
        if ((!hasParts && both == Row.NoColumn) || Folding.Of(_headings, FoldedPart.Day) is null)
        {
            return null;
        }

        return hasParts ? new DatePartColumns(year, month, Row.NoColumn) : new MonthColumn(both);
    }

    /// <summary>
    /// Old loggers write a year, a day and hhmm with no headings, first or after the number of their table.
    /// </summary>
    private DatePartColumns? FindUnheadedDayOfYear()
    {
        int year = HoldsYear(0) ? 0 : 1;
        if (_headings.Any(HeadingWords.NamesTimeOrPart) || !HoldsYear(year))
        {
            return null;
        }

        Row[] rows = RowsWith(row => row[year].Length == _row[year].Length);
        bool hasDays = rows.All(row => int.TryParse(row[year + 1], out int day) && day is >= 1 and <= DaysOfLeapYear);
        if (!hasDays || !ClockColumn.HoldsHoursAndMinutes(Array.ConvertAll(rows, row => row[year + 2])))
        {
            return null;
        }

        var clock = new ClockColumn(year + 2, Digits: "hhmm".Length);
        return new DatePartColumns(year, Row.NoColumn, year + 1, clock) { CountsDaysOfYear = true };
    }

    /// <summary>Gives the row and those after it, as far as they are of its kind.</summary>
    private Row[] RowsWith(Func<Row, bool> isAlike) =>
        [.. _head.Skip(_index).Where(row => !row.IsComment).Take(RowsJudged).TakeWhile(isAlike)];

    private bool HoldsYear(int column) =>
        _row[column].Length == "2026".Length && Number(column) is >= EarliestYear and <= LatestYear;

    /// <summary>Tells by its size and its heading what a number under a heading such as "time" counts.</summary>
    private TimeColumns? FindCountedTime(int column)
    {
        if (Number(column) is not { } count)
        {
            return null;
        }

        if (count >= EpochColumn.Least)
        {
            return new EpochColumn(column);
        }

        Group unit = ElapsedUnit().Match(Heading(column)).Groups["unit"];
        if (unit.Success)
        {
            return new ElapsedColumn(column, Quantities.Span($"1{unit.Value[0]}").TotalSeconds);
        }

        return SerialColumns.IsPlausible(count) ? SerialsIn(column) : null;
    }

    private SerialColumns SerialsIn(int days)
    {
        int clock = FirstColumn(column => column != days && (HoldsClock(column) || HoldsFractionOfDay(column)));
        Row[] rows = RowsWith(row => TimeColumns.NumberIn(row[days]) is not null);
        return new SerialColumns(days, clock, HalfOfDayColumn(rows, new SerialColumns(days, clock)));
    }

    /// <summary>Digits alone may be a station's number, unless they come first or are headed as a time.</summary>
    private bool HoldsDate(int column) =>
        DateColumns.HoldsDate(_row[column])
        && !(HoldsClock(column) && column > 0)
        && (!_row[column].All(char.IsAsciiDigit) || column == 0 || HeadingWords.NamesTime(Heading(column)));

    private bool NamesZone(int column)
    {
        bool hasOffset = Timestamp.TryParse(_row[column], out Timestamp time) && time.Offset is not null;
        return hasOffset || Zones.In(Heading(column)) is not null;
    }

    private bool HoldsClock(int column) => ClockColumn.HoldsClock(_row[column]);

    private bool HoldsCount(int column) => HeadingWords.NamesTime(Heading(column)) && Number(column) >= 0;

    private bool HoldsFractionOfDay(int column) => HoldsCount(column) && Number(column) <= 1;

    private int FirstColumn(Func<int, bool> fits) => AllColumns.FirstOrDefault(fits, Row.NoColumn);

    private double? Number(int column) => TimeColumns.NumberIn(_row[column]);

    private string Heading(int column) => _headings.ElementAtOrDefault(column) ?? "";

    private bool HasHeading(int column, string[] names) =>
        names.Contains(Heading(column), StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(
        "^(day|doy|jday|yday|jd|julian( ?(day|date))?|day of (the )?year|day rtm)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex DayOfYearHeading();

    [GeneratedRegex(
        "^(tz|tz_cd|time[ _]?zone|(utc|gmt)[ _]?offset|zeitzone|tijdzone|fuseau( horaire)?|zona horaria)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ZoneHeading();

    [GeneratedRegex("(?<![0-9:])(00|1[3-9]|2[0-4]):[0-9]{2}")]
    private static partial Regex HourOf24();

    /// <summary>Matches the forms of a zone that are no code or measurement.</summary>
    [GeneratedRegex("^([-+][0-9]{2}:[0-9]{2}|(UTC|GMT)([-+].+)?|MES?Z|[CE]ES?T|[A-Z][a-z]+/[A-Z].+)$")]
    private static partial Regex PlainZone();

    [GeneratedRegex("^(date[ _]obs|_?time|datetime)$|measure|observ|sampled", RegexOptions.IgnoreCase)]
    private static partial Regex ObservationHeading();

    /// <summary>Matches the end of a heading such as <c>time_h</c> or <c>Time (min)</c>.</summary>
    [GeneratedRegex(
        @"(?:^|[ _(\[])(?<unit>s|sec|seconds|min|minutes|h|hr|hours|d|days)[)\]]?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ElapsedUnit();
}
