using System.Globalization;
using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>The columns of a table that has one for each hour of a day, day of a month or month of a year.</summary>
/// <param name="Slots">The minute of the day, the day or the month that each of a quantity's columns is for.</param>
/// <param name="Quantities">What is given for every slot, such as a stage and its flag.</param>
internal sealed partial record Folding(FoldedPart Part, int[] Slots, Folding.Quantity[] Quantities)
{
    private const int DaysOfShortestMonth = 28;
    private const int DaysOfLongestMonth = 31;
    private const int MonthsOfYear = 12;
    private const int HoursOfHalfDay = 12;

    /// <summary>Fewer columns than this need a clock in their headings to be taken for times of day.</summary>
    private const int FewestNumberedHours = 4;

    /// <returns>Null if the headings do not count through that part of a time.</returns>
    public static Folding? Of(string[] headings, FoldedPart part)
    {
        // The first 24 days of a month would pass for hours.
        if (part == FoldedPart.Hour && Of(headings, FoldedPart.Day) is not null)
        {
            return null;
        }

        IEnumerable<Slot> slots = headings.Select((heading, i) => SlotOf(heading, i, part)).OfType<Slot>();
        Slot[][] runs =
        [
            .. slots.GroupBy(slot => slot.Stem, (_, run) => run.ToArray()).Where(run => IsWhole(run, part)),
        ];
        if (runs.Length == 0)
        {
            return null;
        }

        int[] numbers = NumbersOf(runs[0]);
        IEnumerable<Quantity> quantities = runs.Where(run => NumbersOf(run).SequenceEqual(numbers))
            .SelectMany(run => WithFlags(run, headings));
        return new Folding(part, part == FoldedPart.Hour ? PastMidnight(numbers) : numbers, [.. quantities]);
    }

    /// <summary>Gives the time of a row's value for one slot, or null if the month has no such day.</summary>
    public LocalDateTime? TimeOf(LocalDateTime row, int slot)
    {
        if (Part == FoldedPart.Hour)
        {
            return row.PlusMinutes(slot);
        }

        int month = Part == FoldedPart.Month ? slot : row.Month;
        int day = Part == FoldedPart.Day ? slot : row.Day;
        bool exists = day <= CalendarSystem.Iso.GetDaysInMonth(row.Year, month);
        return exists ? new LocalDate(row.Year, month, day) + row.TimeOfDay : null;
    }

    private static int[] NumbersOf(Slot[] run) => Array.ConvertAll(run, slot => slot.Number);

    private static Slot? SlotOf(string heading, int column, FoldedPart part) =>
        part switch
        {
            FoldedPart.Hour => HourOf(heading, column),
            FoldedPart.Day => DayOf(heading, column),
            _ => MonthOf(heading, column),
        };

    private static Slot? HourOf(string heading, int column)
    {
        Match match = Hour().Match(heading);
        if (!match.Success)
        {
            return null;
        }

        int hour = Number(match.Groups["hour"]);
        if (match.Groups["half"].Success)
        {
            hour = (hour % HoursOfHalfDay) + (match.Groups["half"].Value is "p" or "P" ? HoursOfHalfDay : 0);
        }

        int minutes = (NodaConstants.MinutesPerHour * hour) + Number(match.Groups["minute"]);
        string stem = StemOf(heading, match);
        bool isClock = match.Value.Contains(':') || match.Groups["word"].Success;
        return isClock || !NumbersGauges().IsMatch(stem) ? new Slot(column, minutes, stem, isClock) : null;
    }

    private static Slot? DayOf(string heading, int column)
    {
        Match match = Day().Match(heading);
        string stem = StemOf(heading, match);
        return match.Success && !NumbersGauges().IsMatch(stem)
            ? new Slot(column, Number(match.Groups["day"]), stem)
            : null;
    }

    private static Slot? MonthOf(string heading, int column)
    {
        bool isMonth = Timestamp.TryParse($"1 {heading} 2001", out Timestamp first) && char.IsLetter(heading[0]);
        return isMonth ? new Slot(column, first.Local.Month, Stem: "") : null;
    }

    private static int Number(Group digits) =>
        digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : 0;

    /// <summary>Gives what a heading says beside its slot.</summary>
    private static string StemOf(string heading, Match slot)
    {
        string before = heading[..slot.Index].TrimEnd(' ', '_', '-', '.');
        string after = heading[(slot.Index + slot.Length)..].TrimStart(' ', '_', '-', '.');
        return $"{before} {after}".Trim();
    }

    private static bool IsWhole(Slot[] run, FoldedPart part)
    {
        int[] numbers = NumbersOf(run);
        bool countsFromOne = numbers.SequenceEqual(Enumerable.Range(1, numbers.Length));
        return part switch
        {
            FoldedPart.Hour => AreTimesOfDay(run),
            FoldedPart.Day => countsFromOne && numbers.Length is >= DaysOfShortestMonth and <= DaysOfLongestMonth,
            _ => countsFromOne && numbers.Length == MonthsOfYear,
        };
    }

    /// <summary>Bare numbers are hours only if they go round the whole day in even steps.</summary>
    private static bool AreTimesOfDay(Slot[] run)
    {
        int[] minutes = PastMidnight(NumbersOf(run));
        if (minutes.Length < 2 || minutes[^1] - minutes[0] > NodaConstants.MinutesPerDay)
        {
            return false;
        }

        int[] steps = [.. minutes.Zip(minutes.Skip(1), (one, next) => next - one).Distinct()];
        bool goRound = steps.Length == 1 && steps[0] * minutes.Length == NodaConstants.MinutesPerDay;
        bool areClocks = run.All(slot => slot.IsClock) && !steps.Contains(0);
        return areClocks || (goRound && minutes.Length >= FewestNumberedHours);
    }

    /// <summary>Columns that run from 09:00 round to 08:00 end on the next day.</summary>
    private static int[] PastMidnight(int[] minutes) =>
        Array.ConvertAll(minutes, minute => minute < minutes[0] ? minute + NodaConstants.MinutesPerDay : minute);

    /// <summary>
    /// A column that follows every value, under no heading or always the same one, goes with that value.
    /// </summary>
    private static Quantity[] WithFlags(Slot[] run, string[] headings)
    {
        var values = new Quantity(run[0].Stem, Array.ConvertAll(run, slot => slot.Column));
        int[] next = Array.ConvertAll(values.Columns, column => column + 1);
        string[] nextHeadings = [.. next.Select(column => headings.ElementAtOrDefault(column) ?? "").Distinct()];
        if (nextHeadings.Length > 1)
        {
            return [values];
        }

        return [values, new Quantity(nextHeadings[0] is "" ? "flag" : nextHeadings[0], next)];
    }

    /// <summary>Matches 07:00, 0700, 7h, H07, "hour 7" or a bare 7, apart from any other digits.</summary>
    [GeneratedRegex(
        """
            (?<word>(?<!\p{L})(hour|hora|heure|stunde|hr|he|h)[\ _]?)?
            (?<![0-9:]) ([0-9]{1,2}(:[0-9]{2})?\ ?-\ ?)?    # a span such as 6-7 is dated by its end
                        ( (?<hour>[01][0-9]|2[0-4])(?<minute>[0-5][0-9])
                        | (?<hour>[01]?[0-9]|2[0-4])([:h](?<minute>[0-5][0-9])(:00)?)? ) (?![0-9:]|/s)
            (?<word>\ ?(h|hr|uhr|(?<half>[ap])m)(?!\p{L})|[時时시])?
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Hour();

    [GeneratedRegex(
        @"((?<!\p{L})(day|d[ií]a|tag|jour|d)[ _]?)?(?<![0-9])(?<day>[0-9]{1,2})(?![0-9]|/s)[日일]?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Day();

    /// <summary>Matches the words before a number that counts gauges or runs, as in <c>sensor 7</c>.</summary>
    [GeneratedRegex(
        @"^(station|stn|site|gau?ge|sensor|probe|well|logger|field|ch(annel)?|node|pegel|col(umn)?"
            + @"|member|ens|run|[gmsp])\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NumbersGauges();

    /// <param name="Heading">What its headings say beside their slots, which may be nothing.</param>
    /// <param name="Columns">One for each slot.</param>
    internal sealed record Quantity(string Heading, int[] Columns);

    private sealed record Slot(int Column, int Number, string Stem, bool IsClock = false);
}
