using System.Globalization;
using FloodForecast.Forecasting;
using NodaTime.TimeZones;

namespace FloodForecast.Formats.Text;

/// <summary>A time as it was written, with or without its offset from UTC.</summary>
internal readonly record struct Timestamp(LocalDateTime Local, Offset? Offset)
{
    /// <summary>This many milliseconds from 1970 end late in the 30th century.</summary>
    private const double LatestEpochMilliseconds = 3.2e13;

    /// <summary>
    /// The abbreviation of its zone, if that has several meanings, as CST has. The offset is then only the usual
    /// meaning, and is null if there is none.
    /// </summary>
    public string? AmbiguousZone { get; init; }

    /// <summary>
    /// Reads a date with or without a time of day. With no order given, it reads only what cannot be misread: the year
    /// first, a month's name, or day.month.year with points.
    /// </summary>
    public static bool TryParse(string text, out Timestamp timestamp, DateOrder order = DateOrder.Unknown)
    {
        Timestamp? parsed = TimestampParser.Parse(text, order);
        timestamp = parsed.GetValueOrDefault();
        return parsed.HasValue;
    }

    /// <summary>Whether some text is a time in any order of day, month and year.</summary>
    public static bool IsDatabase(string text) =>
        TryParse(text, out _, DateOrder.DayFirst)
        || TryParse(text, out _, DateOrder.MonthFirst)
        || TryParse(text, out _, DateOrder.YearFirst);

    /// <exception cref="FormatException">The text is not a time, or could be misread.</exception>
    public static Timestamp Parse(string text)
    {
        bool isTime = TryParse(text, out Timestamp timestamp);
        if (timestamp is { AmbiguousZone: { } zone, Offset: null })
        {
            throw new FormatException($"'{zone}' in {text.Quoted()} may mean several zones. Write the offset instead");
        }

        return isTime ? timestamp : throw new FormatException(Objection(text));
    }

    /// <summary>
    /// Reads a time that has no column to show its form: whatever <see cref="TryParse"/> reads, or a count from 1970.
    /// Digits that could be either, such as 202603140615, are whichever is nearer to now.
    /// </summary>
    /// <exception cref="FormatException">The text is not a time, or could be misread.</exception>
    public static Timestamp ParseOrCount(string text, Instant now, DateOrder order = DateOrder.Unknown)
    {
        bool mayEndInHour = text.Length == "yyyyMMddHH".Length && text.All(char.IsAsciiDigit);
        bool isDate = TryParse(mayEndInHour ? $"{text}00" : text, out Timestamp date, order);
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!isNumber || FromEpoch(number) is not { } counted)
        {
            return isDate ? date : throw new FormatException(Objection(text));
        }

        bool isDateNearer =
            isDate && SecondsBetween(date.Local.InUtc().ToInstant(), now) < SecondsBetween(counted, now);
        return isDateNearer ? date : new Timestamp(counted.InUtc().LocalDateTime, NodaTime.Offset.Zero);
    }

    /// <summary>
    /// Reads seconds since 1970, or thousandths, millionths or billionths of them, which the size tells apart. The
    /// result is null if it is out of range.
    /// </summary>
    public static Instant? FromEpoch(double number)
    {
        double milliseconds = number switch
        {
            < 1e11 => number * 1e3,
            < 1e14 => number,
            < 1e17 => number / 1e3,
            _ => number / 1e6,
        };
        bool isInRange = milliseconds is >= 0 and < LatestEpochMilliseconds;
        return isInRange ? Instant.FromUnixTimeMilliseconds((long)Math.Round(milliseconds)) : null;
    }

    /// <summary>Says why some text could not be read as a time.</summary>
    public static string Objection(string text) =>
        IsDatabase(text)
            ? $"{text.Quoted()} could have its day or its month first. Write the year first, as in 2026-01-31T06:00:00Z"
            : $"{text.Quoted()} is not a time such as 2026-01-31T06:00:00Z";

    /// <summary>Finds the zone that a user has named.</summary>
    /// <exception cref="FormatException">There is no such zone.</exception>
    public static DateTimeZone Zone(string name)
    {
        if (Zones.Find(name) is { } zone)
        {
            return zone;
        }

        string suggestion = Suggestion.For(name, DateTimeZoneProviders.Tzdb.Ids);
        string message = $"{name.Quoted()} is not a time zone such as Europe/Berlin, UTC or +01:00.{suggestion}";
        throw new FormatException(message.TrimEnd('.'));
    }

    /// <summary>Puts it in a zone that was written beside it. Null if the text is no zone.</summary>
    public Timestamp? WithZone(string zone)
    {
        if (ZoneAbbreviations.IsAmbiguous(zone))
        {
            return this with { Offset = Zones.OffsetOf(zone), AmbiguousZone = zone };
        }

        Offset? offset = Zones.OffsetOf(zone) ?? Zones.Find(zone)?.AtLeniently(Local).Offset;
        return offset is null ? null : this with { Offset = offset };
    }

    /// <summary>
    /// Gives the instant. The zone applies only if no offset was written, or to settle an ambiguous abbreviation. An
    /// hour that its clocks repeat is taken as the first of the two.
    /// </summary>
    /// <exception cref="FormatException">
    /// The abbreviation has no usual meaning, and the zone does not settle it.
    /// </exception>
    public Instant In(DateTimeZone zone)
    {
        Offset? written = AmbiguousZone is null ? Offset : ZoneAbbreviations.OffsetIn(zone, AmbiguousZone, Local.Year);
        return written is { } offset ? Local.WithOffset(offset).ToInstant() : zone.AtLeniently(Local).ToInstant();
    }

    /// <summary>
    /// Gives both instants of a time that the zone's clocks repeat. A time that they skip is taken as from a clock that
    /// has yet to be put forward.
    /// </summary>
    public Passes PassesIn(DateTimeZone zone)
    {
        Instant first = In(zone);
        if (Offset is not null || AmbiguousZone is not null)
        {
            return Passes.Only(first);
        }

        ZoneLocalMapping mapping = zone.MapLocal(Local);
        return mapping.Count > 1 ? new Passes(first, mapping.Last().ToInstant()) : Passes.Only(first);
    }

    private static double SecondsBetween(Instant one, Instant other) => Math.Abs((one - other).TotalSeconds);
}
