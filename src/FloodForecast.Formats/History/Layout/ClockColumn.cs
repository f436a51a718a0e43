using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>A time of day that has a column of its own, beside the date.</summary>
/// <param name="Digits">How many digits a bare number stands for: 2 for hours, 4 for hhmm and 6 for hhmmss.</param>
/// <param name="Minutes">The column of the minutes, if the first holds only hours.</param>
internal sealed partial record ClockColumn(int Column, int Digits, int Minutes = Row.NoColumn)
{
    private const int HourDigits = 2;
    private const int MinuteDigits = 4;
    private const int SecondDigits = 6;
    private const int LastHour = 24;

    public int[] Columns => Minutes == Row.NoColumn ? [Column] : [Column, Minutes];

    /// <summary>Whether its cells are periods such as 09:00-10:00, which are dated by their ends.</summary>
    private bool HoldsPeriods { get; init; }

    /// <summary>Whether a cell is plainly a time of day, such as 06:00.</summary>
    public static bool HoldsClock(string cell) =>
        TimeOfDay().IsMatch(WithoutZeroDate(UnitSpellings.Narrow(HalfDays.Without(cell, out _))));

    /// <summary>Finds the clock of a date. Of several, it takes the nearest.</summary>
    /// <param name="rows">The first rows of data.</param>
    /// <param name="dateColumns">The columns that give the date.</param>
    public static ClockColumn? Find(string[] headings, Row[] rows, int[] dateColumns)
    {
        int last = dateColumns[^1];
        IEnumerable<int> columns = Enumerable.Range(0, rows[0].Cells.Length).Except(dateColumns);
        foreach (int column in columns.OrderBy(one => Math.Abs(one - last)).ThenByDescending(one => one))
        {
            string heading = headings.ElementAtOrDefault(column) ?? "";
            string[] cells = [.. rows.Select(row => row[column]).Where(cell => cell.Length > 0)];
            bool isBesideDate = Math.Abs(column - last) == 1;
            if (IsClock(heading, cells, isBesideDate))
            {
                int digits = DigitsOf(cells);
                int minutes = digits == HourDigits ? MinutesAmong(headings) : Row.NoColumn;
                return new ClockColumn(column, digits, minutes) { HoldsPeriods = ArePeriods(cells) };
            }
        }

        return null;
    }

    /// <summary>Whether every cell is a time such as 930 or 0930, and not all could be days of a month.</summary>
    public static bool HoldsHoursAndMinutes(string[] cells) =>
        AreClockNumbers(cells) && cells.Any(cell => cell.Length > HourDigits);

    /// <summary>Spells out a row's clock: 930 is half past nine, and 9 may be nine o'clock.</summary>
    public string Text(Row row)
    {
        string cell = row[Column];
        if (HoldsPeriods && Period().Match(cell) is { Success: true } period)
        {
            return period.Groups["end"].Value is "00:00" or "0:00" ? "24:00" : period.Groups["end"].Value;
        }

        cell = cell is [.. var hour, 'h'] && hour.All(char.IsAsciiDigit) ? hour : cell;
        if (cell.Length == 0 || !cell.All(char.IsAsciiDigit))
        {
            return WithoutZeroDate(cell);
        }

        bool isHour = Digits == HourDigits && cell.Length <= HourDigits;
        string digits = isHour
            ? cell.PadLeft(HourDigits, '0') + row[Minutes].PadLeft(HourDigits, '0')
            : cell.PadLeft(Math.Max(Digits, MinuteDigits), '0');
        return digits.Length == MinuteDigits ? digits.Insert(HourDigits, ":") : digits;
    }

    /// <summary>Beside "Max", "Min" is the least value.</summary>
    private static int MinutesAmong(string[] headings)
    {
        int column = Array.FindIndex(headings, MinuteHeading().IsMatch);
        bool isLeast =
            column != Row.NoColumn
            && headings[column].Equals("min", StringComparison.OrdinalIgnoreCase)
            && headings.Contains("max", StringComparer.OrdinalIgnoreCase);
        return isLeast ? Row.NoColumn : column;
    }

    /// <summary>09:00-10:00 could be a time and its offset, but an offset does not move with the clock.</summary>
    private static bool ArePeriods(string[] cells)
    {
        Match[] periods = Array.ConvertAll(cells, cell => Period().Match(cell));
        if (!periods.All(period => period.Success))
        {
            return false;
        }

        const int MinutesPerHour = 60;
        const int MinutesPerDay = LastHour * MinutesPerHour;
        int MinutesOf(Group clock) =>
            (int)(
                (TimeColumns.NumberIn(clock.Value[..^3]) * MinutesPerHour) + TimeColumns.NumberIn(clock.Value[^2..])
                ?? 0
            );
        int LengthOf(Match period) =>
            (MinutesOf(period.Groups["end"]) - MinutesOf(period.Groups["start"]) + MinutesPerDay) % MinutesPerDay;

        // An offset has two values at most, for winter and for summer.
        bool hasManyEnds = periods.DistinctBy(period => period.Groups["end"].Value).Count() > 2;
        return hasManyEnds || periods.All(period => LengthOf(period) is > 0 and <= MinutesPerHour);
    }

    private static bool IsClock(string heading, string[] cells, bool isBesideDate)
    {
        if (cells.Length == 0)
        {
            return isBesideDate && ClockHeading().IsMatch(HeadingWords.Spaced(heading));
        }

        if (HoldsClock(cells[0]) || Period().IsMatch(cells[0]))
        {
            return isBesideDate || !HeadingWords.NamesOtherTime(heading);
        }

        if (ClockHeading().IsMatch(HeadingWords.Spaced(heading)))
        {
            return AreClockNumbers([cells[0].TrimEnd('h')]) || DottedClock().IsMatch(cells[0]);
        }

        // Under any other heading it takes a leading zero to show that 0900 is no measurement.
        bool isPadded = cells.All(cell => cell.Length == cells[0].Length) && cells.Any(cell => cell[0] == '0');
        bool mayBeCode = HeadingWords.NamesSeries(heading);
        return isBesideDate
            && isPadded
            && !mayBeCode
            && cells[0].Length is MinuteDigits or SecondDigits
            && AreClockNumbers(cells);
    }

    private static bool AreClockNumbers(string[] cells)
    {
        int digits = Math.Max(DigitsOf(cells), MinuteDigits);
        return cells.All(cell => ClockNumber().IsMatch(cell.PadLeft(digits, '0')));
    }

    private static int DigitsOf(string[] cells)
    {
        string[] numbers = [.. cells.Select(cell => cell.TrimEnd('h')).Where(cell => cell.All(char.IsAsciiDigit))];
        if (numbers.Any(number => number.Length > MinuteDigits))
        {
            return SecondDigits;
        }

        bool areHours = numbers.All(number => number.Length <= HourDigits && TimeColumns.NumberIn(number) <= LastHour);
        return numbers.Length > 0 && areHours ? HourDigits : MinuteDigits;
    }

    private static string WithoutZeroDate(string cell)
    {
        string clock = cell.Length >= "1900-01-01".Length ? ZeroDate().Replace(cell, "") : cell;
        return clock.Length == 0 && cell.Length > 0 ? "00:00" : clock;
    }

    /// <summary>Matches the day on which a spreadsheet or a database puts a time that has no date.</summary>
    [GeneratedRegex(@"^(0?1[-/.]0?1[-/.]1900|1900-01-01|1899-12-3[01]|3[01][-/.]12[-/.]1899|12/3[01]/1899)([T ]|$)")]
    private static partial Regex ZeroDate();

    /// <summary>Matches a heading such as <c>Time (UTC)</c> or <c>Obs hour</c>, but not <c>Time (min)</c>.</summary>
    [GeneratedRegex(
        """
            ^((local|obs|start|end|sample|utc|gmt)\ ?)?
            (time|uhrzeit|zeit|heure|hora|ora|tijd|tid|hour|hr|stunde|hh|hh:?mm(ss)?|hr\ ?min|時刻|время
            |orario|óra|uur|klo?|kello|klokke|klockan|saat|godz(ina)?|czas|čas|hodina|jam|час|[时時][间間]?|시[각간])
            (?!\p{L}) (?!.*\b(s|secs?|seconds|min|minutes|ms|days?|zone|step|since|elapsed|of|to)\b)
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex ClockHeading();

    [GeneratedRegex("^(?<start>[0-9]{1,2}:[0-9]{2}) ?[-–~] ?(?<end>[0-9]{1,2}:[0-9]{2})$")]
    private static partial Regex Period();

    [GeneratedRegex("^(minutes?|minuto|min|mi|mn)$", RegexOptions.IgnoreCase)]
    private static partial Regex MinuteHeading();

    [GeneratedRegex("^([01][0-9]|2[0-4])[0-5][0-9]([0-5][0-9])?$")]
    private static partial Regex ClockNumber();

    [GeneratedRegex(@"^[0-9]{1,2}[.,][0-9]")]
    private static partial Regex DottedClock();

    /// <summary>Matches 6:00, 06h00 or 06:00:00.5, with or without "pm" and a zone.</summary>
    [GeneratedRegex(
        @"^[0-9]{1,2}[:h][0-9]{2}(:[0-9]{2}([.,][0-9]+)?)? ?([ap]\.?m\.?)? ?([A-Z]{1,4}|[-+][0-9:]{2,5})?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeOfDay();
}
