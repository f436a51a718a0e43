using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>Works out which periods of a series must still be asked for.</summary>
internal static class Coverage
{
    /// <summary>A longer gap in a file may be a period that was never asked for, so it is asked for again.</summary>
    private static readonly Duration LongestSettledGap = Duration.FromDays(1);

    /// <summary>The newest readings are those most often revised, so this much of them is asked for again.</summary>
    private static readonly Duration Unsettled = Duration.FromDays(1);

    private static readonly Duration Second = Duration.FromSeconds(1);

    /// <summary>The periods that the readings of an earlier download stand for.</summary>
    /// <param name="readings">In order of time.</param>
    public static IEnumerable<Interval> Of(Reading[] readings)
    {
        Instant[] times = Array.ConvertAll(readings, reading => reading.Time);
        Instant[] settled = Array.FindAll(times, time => time <= times[^1] - Unsettled);

        // No reading is due in the interval before a run's first, so a period that starts there has no hole.
        Duration interval = settled.Length > 1 ? Duration.Min(readings.UsualInterval(), LongestSettledGap) : Second;
        Duration lead = Duration.Max(interval - Second, Duration.Zero);
        int first = 0;
        for (int last = 0; last < settled.Length; last++)
        {
            bool endsRun = last == settled.Length - 1 || settled[last + 1] - settled[last] > LongestSettledGap;
            if (endsRun)
            {
                yield return new Interval(settled[first] - lead, settled[last]);
                first = last + 1;
            }
        }
    }

    /// <summary>The requests that get all of a period that is not held, oldest first.</summary>
    /// <param name="longest">The most that one request may span.</param>
    /// <remarks>
    /// Holes that are close together share a request, since a service counts requests and not readings. There are
    /// thus never more than a fresh download would make.
    /// </remarks>
    public static List<Interval> Requests(Interval wanted, IEnumerable<Interval> held, Duration longest)
    {
        List<Interval> requests = [];
        foreach (Interval hole in Holes(wanted, held))
        {
            Instant start = hole.Start;
            if (requests.Count > 0 && hole.Start < requests[^1].Start + longest)
            {
                start = requests[^1].Start;
                requests.RemoveAt(requests.Count - 1);
            }

            for (; start < hole.End; start += longest)
            {
                requests.Add(new Interval(start, Instant.Min(start + longest, hole.End)));
            }
        }

        return requests;
    }

    private static IEnumerable<Interval> Holes(Interval wanted, IEnumerable<Interval> held)
    {
        Instant reached = wanted.Start;
        foreach (Interval period in held.Where(period => period.Start < wanted.End).OrderBy(period => period.Start))
        {
            if (period.Start > reached)
            {
                yield return new Interval(reached, period.Start);
            }

            reached = Instant.Max(reached, period.End);
        }

        if (reached < wanted.End)
        {
            yield return new Interval(reached, wanted.End);
        }
    }
}
