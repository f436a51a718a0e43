using System.Globalization;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Loggers;

/// <summary>
/// The time of a SHEF message's next value. Its methods throw a <see cref="FormatException"/> at a fault.
/// </summary>
internal sealed class ShefClock
{
    /// <summary>The letters after D that set the time, in order from the century to the second.</summary>
    private const string Parts = "TYMDHNS";

    private const int Hour = 4;
    private const int MonthsInHalfAYear = 6;

    /// <summary>Each zone's letter, with its standard offset in hours and a place that has its summer time.</summary>
    private static readonly Dictionary<char, (int Hours, string Place)> ZonesByLetter = new()
    {
        ['A'] = (-4, "America/Halifax"),
        ['E'] = (-5, "America/New_York"),
        ['C'] = (-6, "America/Chicago"),
        ['M'] = (-7, "America/Denver"),
        ['P'] = (-8, "America/Los_Angeles"),
        ['L'] = (-9, "America/Anchorage"),
        ['H'] = (-10, "Pacific/Honolulu"),
    };

    private readonly DateTimeZone _zone;

    /// <summary>Two digits for each of the parts.</summary>
    private string[] _digits;

    private Period? _interval;
    private int _steps;

    /// <param name="zone">Empty for UTC.</param>
    public ShefClock(string date, string zone)
    {
        if (date.Length is not (6 or 8))
        {
            throw new FormatException($"the date {date.Quoted()} has no year");
        }

        // With no hour, a value is of noon in UTC, or of the end of a local day.
        bool isUtc = zone is "" or "Z";
        _zone = isUtc ? DateTimeZone.Utc : ZoneOf(zone);
        _digits = PairsIn($"{(date.Length == 6 ? CenturyOf(date) : "")}{date}{(isUtc ? "12" : "24")}0000");
    }

    /// <summary>Whether the clock is set by an element such as <c>DH0630</c> or <c>DIH6</c>.</summary>
    public static bool IsSetBy(string element) =>
        element is ['D', char letter, ..] && (letter == 'I' || Parts.Contains(letter));

    public void Set(string element)
    {
        if (_steps > 0)
        {
            throw new FormatException(
                $"{element.Quoted()} changes the time among evenly spaced values, which is not read"
            );
        }

        if (element[1] == 'I')
        {
            _interval = IntervalIn(element);
            return;
        }

        int first = Parts.IndexOf(element[1]);
        string[] given = PairsIn(element[2..]);
        if (element.Length % 2 != 0 || given.Length == 0 || first + given.Length > Parts.Length)
        {
            throw new FormatException($"the time {element.Quoted()} is not read");
        }

        if (element[1] == 'M' && Math.Abs(Number(given[0]) - Number(_digits[first])) > MonthsInHalfAYear)
        {
            throw new FormatException($"{element.Quoted()} may be in another year, which it does not state");
        }

        int end = first + given.Length;
        IEnumerable<string> rest = end > Hour ? _digits[end..].Select(_ => "00") : _digits[end..];
        _digits = [.. _digits[..first], .. given, .. rest];
        _digits[0] = element[1] == 'Y' ? CenturyOf(given[0]) : _digits[0];
    }

    /// <summary>Moves on by the interval, after a value of an evenly spaced series.</summary>
    public void Step()
    {
        if (_interval is null)
        {
            throw new FormatException("its values have no interval, such as DIH1");
        }

        _steps++;
    }

    /// <summary>Days are counted on the calendar, and hours as they pass, whatever the clocks do.</summary>
    public Timestamp Now()
    {
        string[] part = _digits;
        LocalDateTime start = Timestamp
            .Parse($"{part[0]}{part[1]}-{part[2]}-{part[3]} {part[4]}:{part[5]}:{part[6]}")
            .Local;
        Period step = _interval ?? Period.Zero;
        LocalDateTime day = start.PlusMonths(checked(step.Months * _steps)).PlusDays(checked(step.Days * _steps));
        Duration passed = step.HasTimeComponent ? step.ToDuration() * _steps : Duration.Zero;
        Instant time = _zone.AtLeniently(day).ToInstant() + passed;
        return new Timestamp(time.InUtc().LocalDateTime, Offset.Zero);
    }

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static string CenturyOf(string year) => year[0] < '5' ? "20" : "19";

    private static string[] PairsIn(string digits) => [.. digits.Chunk(2).Select(pair => new string(pair))];

    private static DateTimeZone ZoneOf(string code)
    {
        if (!ZonesByLetter.TryGetValue(code[0], out (int Hours, string Place) zone))
        {
            throw new FormatException($"the zone {code.Quoted()} is not read");
        }

        return code.Length == 1
            ? DateTimeZoneProviders.Tzdb[zone.Place]
            : DateTimeZone.ForOffset(Offset.FromHours(code[1] == 'D' ? zone.Hours + 1 : zone.Hours));
    }

    private static Period IntervalIn(string element)
    {
        if (
            element.Length < 4
            || !int.TryParse(element[3..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int count)
        )
        {
            throw new FormatException($"{element.Quoted()} is not an interval such as DIH1");
        }

        return element[2] switch
        {
            'S' => Period.FromSeconds(count),
            'N' => Period.FromMinutes(count),
            'H' => Period.FromHours(count),
            'D' => Period.FromDays(count),
            'M' => Period.FromMonths(count),
            _ => throw new FormatException($"the interval {element.Quoted()} is not read"),
        };
    }
}
