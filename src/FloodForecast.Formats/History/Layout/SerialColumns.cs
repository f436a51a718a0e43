using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>
/// Local times as a spreadsheet's serials, which count days from 1900. A second column may hold the time of day.
/// </summary>
internal sealed record SerialColumns(int Days, int Clock, int HalfOfDay = Row.NoColumn)
    : TimeColumns([.. new[] { Days, Clock, HalfOfDay }.Where(part => part != Row.NoColumn)])
{
    private const double SerialOf1927 = 10_000;
    private const double SerialOf1970 = 25_569;
    private const double SerialOf2119 = 80_000;
    private const double SecondsPerDay = 86_400;

    /// <summary>A serial has only a few decimals, so a time this near to a whole minute is that minute.</summary>
    private const double RoundingSeconds = 5;

    public override string Assumption => "times are read as spreadsheet serials, counted from 1900.";

    /// <summary>Whether a number is the serial of a day on which a river may have been gauged.</summary>
    public static bool IsPlausible(double days) => days is > SerialOf1927 and < SerialOf2119;

    public override Timestamp? Read(Row row, DateOrder order)
    {
        if (NumberIn(row[Days]) is not { } days || !IsPlausible(days))
        {
            return null;
        }

        double? fraction = Clock == Row.NoColumn ? 0 : FractionOfDay(row[Clock]);
        if (fraction is not (>= 0 and <= 1))
        {
            return null;
        }

        double seconds = (days + fraction.Value - SerialOf1970) * SecondsPerDay;
        var time = new Timestamp(Instant.FromUnixTimeSeconds(Rounded(seconds)).InUtc().LocalDateTime, Offset: null);
        return HalfOfDay == Row.NoColumn ? time : HalfDays.Apply(row[HalfOfDay], time);
    }

    /// <summary>Reads 0.25 or 06:00.</summary>
    private static double? FractionOfDay(string cell)
    {
        if (NumberIn(cell) is { } fraction)
        {
            return fraction;
        }

        bool isClock = Timestamp.TryParse($"1970-01-01 {cell}", out Timestamp clock);
        return isClock ? clock.In(DateTimeZone.Utc).ToUnixTimeSeconds() / SecondsPerDay : null;
    }

    private static long Rounded(double seconds)
    {
        double wholeMinute = 60 * Math.Round(seconds / 60);
        return (long)(Math.Abs(seconds - wholeMinute) < RoundingSeconds ? wholeMinute : Math.Round(seconds));
    }
}
