using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>Reads the many ways in which people and loggers write a time.</summary>
internal static partial class TimestampParser
{
    /// <summary>Text with more characters than this is not tried.</summary>
    private const int LongestText = 60;

    private const int EarliestYear = 1700;
    private const int LatestYear = 2999;

    /// <summary>A year of two digits is in the 1900s from this one on, and in the 2000s before it.</summary>
    private const int CenturyPivot = 70;

    private static readonly SearchValues<char> ClockSigns = SearchValues.Create(":：時时시");

    /// <summary>How each month's name starts in English, German, French, Spanish and Portuguese.</summary>
    private static readonly string[][] MonthNames =
    [
        ["jan", "ene", "jän"],
        ["feb", "fév", "fev"],
        ["mar", "mär", "mrz"],
        ["apr", "avr", "abr"],
        ["may", "mai"],
        ["jun", "juin"],
        ["jul", "juil"],
        ["aug", "aoû", "aou", "ago"],
        ["sep", "set"],
        ["oct", "okt", "out"],
        ["nov"],
        ["dec", "dez", "déc", "dic"],
    ];

    /// <summary>Gives null if the text is not a time, or needs an order and has none.</summary>
    public static Timestamp? Parse(string text, DateOrder order) =>
        HasIsoShape(text) ? ParseIso(text) : ParseAnyForm(text, order);

    /// <summary>Whether it is a date and an hour with no minutes, as <c>2026-01-31 06</c> is.</summary>
    public static bool EndsInBareHour(string text) => BareHour().IsMatch(text);

    /// <summary>Whether it is laid out as <c>2026-01-31T06:00</c>, with or without seconds and a Z.</summary>
    private static bool HasIsoShape(ReadOnlySpan<char> text) =>
        text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', _, _, ..]
        && text[16..] is [] or ['Z'] or [':', _, _] or [':', _, _, 'Z'];

    /// <summary>Nearly every row of a long file comes this way, so it uses no regular expression.</summary>
    private static Timestamp? ParseIso(ReadOnlySpan<char> text)
    {
        var date = new Date(Digits(text[..4]), Digits(text[5..7]), Digits(text[8..10]));
        int second = text.Length >= 19 ? Digits(text[17..19]) : 0;
        var clock = new Clock(Digits(text[11..13]), Digits(text[14..16]), second, Millisecond: 0);
        bool isUtc = text.Length is 17 or 20;
        return Combine(date, clock, isUtc ? Offset.Zero : null);
    }

    private static Timestamp? ParseAnyForm(string text, DateOrder order)
    {
        if (text.Length > LongestText)
        {
            return null;
        }

        string rest = HalfDays.Without(text, out string half);
        if (half.Length > 0)
        {
            bool hasClock = rest.AsSpan().ContainsAny(ClockSigns);
            return hasClock && Parse(rest, order) is { } time ? HalfDays.Apply(half, time) : null;
        }

        Match match = AnyForm().Match(text);
        if (!match.Success)
        {
            match = AnyForm().Match(InUsualForm(text));
        }

        if (!match.Success || DateOf(match.Groups, order) is not { } date || ClockOf(match.Groups) is not { } clock)
        {
            return null;
        }

        string zone = match.Groups["zone"].Value;
        if (zone.Length == 0)
        {
            return Combine(date, clock, offset: null);
        }

        return Combine(date, clock, offset: null)?.WithZone(zone);
    }

    /// <summary>Rewrites the rarer forms: a clock before its date, a bare hour, and East Asian writing.</summary>
    private static string InUsualForm(string text)
    {
        string plain = UnitSpellings.Narrow(CellText.Clean(text));
        plain = SpacedDate().Replace(plain, "${year}-${month}-${day}");
        plain = BareHour().Replace(plain, "${date} ${hour}:00${rest}");
        string dateFirst = ClockBeforeDate().Replace(plain, "${date} ${clock}");
        Match asian = EastAsianForm().Match(dateFirst);
        if (!asian.Success)
        {
            return dateFirst;
        }

        return asian.Groups["hour"].Success
            ? asian.Result($"${{year}}-${{month}}-${{day}} ${{hour}}:{TwoDigits("minute")}:{TwoDigits("seconds")}")
            : asian.Result("${year}-${month}-${day}");

        string TwoDigits(string part) => asian.Groups[part].Value.PadLeft(2, '0');
    }

    private static Date? DateOf(GroupCollection parts, DateOrder order)
    {
        if (parts["first"].Success)
        {
            return AmbiguousDateOf(parts, order);
        }

        int month = parts["name"].Success ? MonthNamed(parts["name"].Value) : Number(parts["month"]);
        return new Date(Year(parts["year"]), month, Number(parts["day"]));
    }

    /// <summary>Reads three numbers whose meaning depends on the order, as in 01/02/03.</summary>
    private static Date? AmbiguousDateOf(GroupCollection parts, DateOrder order)
    {
        Group first = parts["first"];
        Group second = parts["second"];
        Group third = parts["year"];
        bool isAlwaysDayFirst = parts["mark"].ValueSpan is "." && third.Length == 4;
        if (order == DateOrder.Unknown && isAlwaysDayFirst)
        {
            order = DateOrder.DayFirst;
        }

        return order switch
        {
            DateOrder.DayFirst => new Date(Year(third), Month: Number(second), Day: Number(first)),
            DateOrder.MonthFirst => new Date(Year(third), Month: Number(first), Day: Number(second)),
            DateOrder.YearFirst when third.Length == 2 => new Date(Year(first), Number(second), Day: Number(third)),
            _ => null,
        };
    }

    private static Clock? ClockOf(GroupCollection parts)
    {
        int hour = Number(parts["hour"]);
        if (parts["half"].Success)
        {
            if (hour is < 1 or > 12)
            {
                return null;
            }

            bool isAfternoon = parts["half"].ValueSpan is "p" or "P";
            hour = (hour % 12) + (isAfternoon ? 12 : 0);
        }

        int millisecond = Digits(parts["fraction"].Value.PadRight(3, '0').AsSpan(0, 3));
        return new Clock(hour, Number(parts["minute"]), Number(parts["seconds"]), millisecond);
    }

    private static Timestamp? Combine(Date date, Clock clock, Offset? offset)
    {
        if (!date.Exists || !clock.Exists)
        {
            return null;
        }

        // 24:00 is the midnight that ends the day.
        int hour = clock.Hour % 24;
        var local = new LocalDateTime(
            date.Year,
            date.Month,
            date.Day,
            hour,
            clock.Minute,
            clock.Second,
            clock.Millisecond
        );
        return new Timestamp(clock.Hour == 24 ? local.PlusDays(1) : local, offset);
    }

    /// <summary>Gives 1 for January, and 0 for what is no month.</summary>
    private static int MonthNamed(string name)
    {
        bool Starts(string start) => name.StartsWith(start, StringComparison.OrdinalIgnoreCase);
        return 1 + Array.FindIndex(MonthNames, starts => starts.Any(Starts));
    }

    private static int Year(Group digits)
    {
        int year = Number(digits);
        if (digits.Length == 4)
        {
            return year;
        }

        return year + (year < CenturyPivot ? 2000 : 1900);
    }

    private static int Number(Group digits) => digits.Success ? Digits(digits.ValueSpan) : 0;

    /// <summary>Gives −1, which no part of a time can be, if there is anything but digits.</summary>
    private static int Digits(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1;

    [GeneratedRegex(
        """
            ^\s*
            (\p{L}{2,9}[.,]?,?\s+(?=\S+\s+\S))??                                     # a weekday, which is ignored
            ( (?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})      # 2026-01-31
            | (?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})                    # 20260131
            | (?<year>[0-9]{4})[-/\ ](?<name>\p{L}{3,10})[-/\ ](?<day>[0-9]{1,2})    # 2026-Jan-31
            | (?<first>[0-9]{1,2})(?<mark>[-/.])(?<second>[0-9]{1,2})                # 31/01/2026 or 1/31/26
              [-/.](?<year>[0-9]{4}|[0-9]{2})
            | (?<day>[0-9]{1,2})(st|nd|rd|th|\.)?[-/\ ]?(?<name>\p{L}{3,10})\.?,?    # 31 January 2026
              [-/\ ]?(?<year>[0-9]{4}|[0-9]{2})
            | (?<name>\p{L}{3,10})\.?\ (?<day>[0-9]{1,2})(st|nd|rd|th)?,?            # January 31, 2026
              \ (?<year>[0-9]{4})
            )
            ( ( (T|_|,?\s+)(?<hour>[0-9]{1,2})[:.h](?<minute>[0-9]{2})               # 6:00 or 06:00:00.5
                ([:.](?<seconds>[0-9]{2})([.,](?<fraction>[0-9]{1,9}))?)?
              | (T|_|\s+|(?<=^\s*[0-9]{8})/?)                                        # 0600 or 060000
                (?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<seconds>[0-9]{2})?
              )
              (\s*(?<half>[ap])\.?m\.?)?                                             # pm
              (\s*Uhr)?
              (\s*\(?(?<zone>\p{L}{1,4}|((UTC|GMT)\ ?)?[-+−][0-9:]{1,5}          # CET or +01:00
                | [A-Z]+(/[-+\w]+)+)\)?)?                                            # Europe/Berlin
            )? \s*$
            """,
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex AnyForm();

    /// <summary>Matches <c>06:00:00 31/01/2026</c> and <c>06:00_31/01/2026</c>.</summary>
    [GeneratedRegex(@"^(?<clock>[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?( ?[AaPp][Mm])?)(,? +|_)(?<date>[0-9].{5,})$")]
    private static partial Regex ClockBeforeDate();

    /// <summary>Matches the Korean <c>2026. 1. 31.</c></summary>
    [GeneratedRegex(@"^(?<year>[0-9]{4})\. (?<month>[0-9]{1,2})\. (?<day>[0-9]{1,2})\.?")]
    private static partial Regex SpacedDate();

    [GeneratedRegex(
        "^(?<date>[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4})[T ](?<hour>[0-9]{1,2})[h時时시]?(?<rest>Z| ?[AaPp][Mm])?$"
    )]
    private static partial Regex BareHour();

    [GeneratedRegex(
        """
            ^(?<year>[0-9]{4})[年년]\ ?(?<month>[0-9]{1,2})[月월]\ ?(?<day>[0-9]{1,2})[日일]
            (\ ?(?<hour>[0-9]{1,2})[時时시:]\ ?((?<minute>[0-9]{1,2})[分분:]?\ ?((?<seconds>[0-9]{1,2})[秒초]?)?)?)?$
            """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex EastAsianForm();

    private readonly record struct Date(int Year, int Month, int Day)
    {
        public bool Exists =>
            Year is >= EarliestYear and <= LatestYear
            && Month is >= 1 and <= 12
            && Day >= 1
            && Day <= DateTime.DaysInMonth(Year, Month);
    }

    private readonly record struct Clock(int Hour, int Minute, int Second, int Millisecond)
    {
        public bool Exists => IsWithinDay || IsEndOfDay;

        private bool IsWithinDay => Hour is >= 0 and < 24 && Minute is >= 0 and < 60 && Second is >= 0 and < 60;

        private bool IsEndOfDay => Hour == 24 && Minute == 0 && Second == 0;
    }
}
