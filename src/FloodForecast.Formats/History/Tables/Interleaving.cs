using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.History.Tables;

/// <summary>
/// Notices two gauges under one name, by a time that runs back and then falls between the times already read. Shuffled
/// rows, a repeated download and a gap that is filled later all run back too, and are none of these.
/// </summary>
internal static class Interleaving
{
    /// <summary>Rows that turn back more often than once in this many are in no order at all.</summary>
    private const int ShortestRun = 3;

    /// <summary>
    /// A run that only fills a gap in another changes places with it twice. This is well beyond that.
    /// </summary>
    private const int MostChangesPerRun = 4;

    /// <summary>An hour that the clocks repeat touches fewer than one in this many readings of a long record.</summary>
    private const int ToleratedOneIn = 50;

    /// <param name="written">A series' readings in the order of their rows.</param>
    /// <returns>The time to which the rows first run back, or null if they are one series.</returns>
    public static Instant? FirstReturn(IReadOnlyList<Reading> written)
    {
        List<int> starts = StartsOfRuns(written);
        int runs = starts.Count + 1;
        if (runs == 1 || runs * ShortestRun > written.Count)
        {
            return null;
        }

        int changes = ChangesOfRun(written, starts);
        bool areInterleaved = changes > MostChangesPerRun * starts.Count && changes > written.Count / ToleratedOneIn;
        return areInterleaved ? written[starts[0]].Time : null;
    }

    /// <summary>Finds each step that goes against the way that most steps go.</summary>
    private static List<int> StartsOfRuns(IReadOnlyList<Reading> written)
    {
        int balance = 0;
        for (int i = 1; i < written.Count; i++)
        {
            balance += Math.Sign(written[i].Time.CompareTo(written[i - 1].Time));
        }

        List<int> starts = [];
        for (int i = 1; i < written.Count; i++)
        {
            if (Math.Sign(written[i].Time.CompareTo(written[i - 1].Time)) == (balance < 0 ? 1 : -1))
            {
                starts.Add(i);
            }
        }

        return starts;
    }

    /// <summary>Counts how often, in order of time, a reading is from another run than the one before.</summary>
    private static int ChangesOfRun(IReadOnlyList<Reading> written, List<int> starts)
    {
        long[] times = [.. written.Select(reading => reading.Time.ToUnixTimeTicks())];
        int[] runs = [.. Enumerable.Range(0, times.Length).Select(RunOf)];
        Array.Sort(times, runs);

        int changes = 0;
        int? previous = null;
        for (int i = 0; i < times.Length; i++)
        {
            // Two values for one time are judged elsewhere, by whether they differ.
            bool isShared = (i > 0 && times[i - 1] == times[i]) || (i + 1 < times.Length && times[i + 1] == times[i]);
            if (!isShared)
            {
                changes += previous is null || previous == runs[i] ? 0 : 1;
                previous = runs[i];
            }
        }

        return changes;

        int RunOf(int index)
        {
            int place = starts.BinarySearch(index);
            return place >= 0 ? place + 1 : ~place;
        }
    }
}
