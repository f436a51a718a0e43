using System.Globalization;

namespace FloodForecast.Formats.Pages.Charts;

/// <summary>Makes axes of time, which tick at round local hours, or at the starts of months.</summary>
internal static class TimeAxis
{
    private const int MostIntervals = 6;
    private const int MostTicks = 1000;

    private const int MonthsInYear = 12;
    private const double DaysInMonth = 30.44;

    /// <summary>The steps that ticks may take, from an hour to a fortnight.</summary>
    private static readonly int[] RoundHours = [1, 2, 3, 6, 12, 24, 48, 96, 168, 336];

    /// <summary>Those of a longer axis.</summary>
    private static readonly int[] RoundMonths = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600];

    /// <summary>A time as a value on such an axis: seconds since 1970.</summary>
    public static double ValueOf(Instant time) => time.ToUnixTimeSeconds();

    /// <summary>An axis that is titled with its years and the zone's name, and is at least a second long.</summary>
    public static Axis Between(Instant from, Instant to, DateTimeZone zone)
    {
        double least = ValueOf(from);
        double most = Math.Max(ValueOf(to), least + 1);
        int firstYear = from.InZone(zone).Year;
        int lastYear = to.InZone(zone).Year;
        string years = firstYear == lastYear ? $"{firstYear}" : $"{firstYear} to {lastYear}";
        bool isLong = (to - from).TotalHours > RoundHours[^1] * MostIntervals;
        return new Axis(
            $"{years}, {zone.Id}",
            least,
            most,
            isLong ? MonthTicks(from, to, zone) : Ticks(from, to, zone)
        );
    }

    /// <summary>A January is labelled with its year, and any other month with its name.</summary>
    private static List<Tick> MonthTicks(Instant from, Instant to, DateTimeZone zone)
    {
        double spanMonths = (to - from).TotalDays / DaysInMonth;
        int step = RoundMonths.FirstOrDefault(months => spanMonths / months <= MostIntervals, RoundMonths[^1]);
        int stepYears = Math.Max(1, step / MonthsInYear);
        var first = new LocalDate(from.InZone(zone).Year / stepYears * stepYears, month: 1, day: 1);

        List<Tick> ticks = [];
        for (LocalDate month = first; month <= to.InZone(zone).Date; month = month.PlusMonths(step))
        {
            Instant time = zone.AtStartOfDay(month).ToInstant();
            if (time >= from)
            {
                string label = month.ToString(month.Month == 1 ? "uuuu" : "MMM", CultureInfo.InvariantCulture);
                ticks.Add(new Tick(ValueOf(time), label));
            }
        }

        return ticks;
    }

    private static List<Tick> Ticks(Instant from, Instant to, DateTimeZone zone)
    {
        double spanHours = (to - from).TotalHours;
        long stepHours = RoundHours.FirstOrDefault(hours => spanHours / hours <= MostIntervals, RoundHours[^1]);
        LocalDateTime midnight = from.InZone(zone).Date.AtMidnight();

        List<Tick> ticks = [];
        for (int i = 0; i < MostTicks; i++)
        {
            LocalDateTime local = midnight.PlusHours(i * stepHours);
            Instant time = zone.AtLeniently(local).ToInstant();
            if (time > to)
            {
                break;
            }

            if (time >= from)
            {
                ticks.Add(new Tick(ValueOf(time), Label(local)));
            }
        }

        return ticks;
    }

    /// <summary>A midnight is labelled with its date, and any other tick with its hour.</summary>
    private static string Label(LocalDateTime local)
    {
        string pattern = local.Hour == 0 ? "d MMM" : "HH:mm";
        return local.ToString(pattern, CultureInfo.InvariantCulture);
    }
}
