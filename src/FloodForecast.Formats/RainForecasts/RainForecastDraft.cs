using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.RainForecasts;

/// <summary>
/// Gathers the amounts of one rain forecast as they are read, and checks them. Each method throws a
/// <see cref="FormatException"/> with the cause.
/// </summary>
internal sealed class RainForecastDraft(RainForecastDraft.Heading heading)
{
    public const int MostMembers = 100;
    public const int MostIntervals = 2000;

    /// <summary>More than has ever fallen in a day, mm.</summary>
    private const double LargestAmount = 2000;

    /// <summary>No rain is heavier than this for an hour, mm. A shorter interval may bring as much.</summary>
    private const double LargestInAnHour = 400;

    /// <summary>A longer interval is taken for a hole in the forecast, or a wrong date.</summary>
    private static readonly Duration LongestInterval = Duration.FromDays(1);

    private readonly OrderedDictionary<string, List<Reading>> _members = [];
    private Instant? _start;

    /// <summary>Reads a time. One with no offset is in UTC.</summary>
    public static Instant TimeOf(string text) =>
        Instant.FromUnixTimeMilliseconds(Timestamp.Parse(text).In(DateTimeZone.Utc).ToUnixTimeMilliseconds());

    /// <param name="member">Its name, which only tells it from the others.</param>
    /// <param name="time">Where the interval ends.</param>
    /// <param name="amount">As it is written, mm.</param>
    public void Add(string member, Instant time, string amount)
    {
        if (!_members.TryGetValue(member, out List<Reading>? amounts))
        {
            amounts = [];
            _members.Add(member, amounts);
        }

        amounts.Add(Reading.Rounded(time, Quantities.Number(amount).Within(0, LargestAmount, " mm")));
        if (_members.Count > MostMembers)
        {
            throw new FormatException($"a forecast may have at most {MostMembers} members");
        }

        if (amounts.Count > MostIntervals)
        {
            throw new FormatException($"a forecast may have at most {MostIntervals} times");
        }
    }

    /// <summary>Says where the first interval begins. Without this, it is as long as the second.</summary>
    public void StartAt(Instant start)
    {
        if (_start is not null && _start != start)
        {
            throw new FormatException("'start' is where the forecast's first interval begins, so it has only one");
        }

        _start = start;
    }

    public GaugeRainForecast Finish()
    {
        Reading[][] members = [.. _members.Values.Select(amounts => amounts.OrderBy(one => one.Time).ToArray())];
        if (members.Length == 0)
        {
            throw Fault("has no rain in it. A dry forecast gives 0 at each time");
        }

        Instant[] times = Array.ConvertAll(members[0], amount => amount.Time);
        if (!members.All(member => member.Select(amount => amount.Time).SequenceEqual(times)))
        {
            throw Fault("has members whose times differ");
        }

        CheckTimesDiffer(times);
        Instant start = _start ?? UsualStart(times);
        foreach (Reading[] member in members)
        {
            CheckIntervals(start, member);
        }

        var forecast = new RainForecast(heading.Arrived, start, members) { Issued = heading.Issued };
        return new GaugeRainForecast(heading.Gauge, forecast);
    }

    private void CheckTimesDiffer(Instant[] times)
    {
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] == times[i - 1])
            {
                throw Fault($"gives {times[i].Iso()} twice. Name the 'member' or the 'gauge' of each");
            }
        }
    }

    private Instant UsualStart(Instant[] times)
    {
        if (times.Length == 1)
        {
            throw Fault("has only one time, so it needs a 'start' to say where its interval begins");
        }

        return times[0] - (times[1] - times[0]);
    }

    private void CheckIntervals(Instant start, Reading[] amounts)
    {
        Instant from = start;
        foreach (Reading amount in amounts)
        {
            Duration interval = amount.Time - from;
            if (interval <= Duration.Zero)
            {
                throw Fault($"has a 'start' that is not before its first time, {amount.Time.Iso()}");
            }

            if (interval > LongestInterval)
            {
                throw Fault($"has no time in the {interval.Brief()} before {amount.Time.Iso()}. The limit is a day");
            }

            if (amount.Value > LargestInAnHour * Math.Max(1, interval.TotalHours))
            {
                throw Fault($"gives {amount.Value} mm in {interval.Brief()}, which is more than ever falls");
            }

            from = amount.Time;
        }
    }

    private FormatException Fault(string what) => new($"the forecast issued at {heading.Issued.Iso()} {what}");

    /// <summary>What tells one forecast from another.</summary>
    /// <param name="Gauge">Null if none is named.</param>
    public readonly record struct Heading(string? Gauge, Instant Issued, Instant Arrived)
    {
        /// <summary>Each time is as it is written, or null. Either stands in for the other.</summary>
        public static Heading Of(string? gauge, string? issued, string? arrived)
        {
            if ((issued ?? arrived) is not { } written)
            {
                throw new FormatException("a forecast needs 'issued', the time at which it was made");
            }

            return new Heading(gauge, TimeOf(written), TimeOf(arrived ?? written));
        }
    }
}
