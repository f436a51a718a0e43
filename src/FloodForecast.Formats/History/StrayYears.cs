using System.Runtime.InteropServices;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.History;

/// <summary>Finds readings whose years were mistyped. It asks no clock, so a file reads the same on any day.</summary>
internal static class StrayYears
{
    public const int LastYear = 2100;

    private static readonly Instant End = Instant.FromUtc(LastYear + 1, 1, 1, 0, 0);

    /// <summary>A wrong year puts a reading at least this far beyond a short record.</summary>
    private static readonly Duration LeastLeap = Duration.FromDays(300);

    /// <summary>Rows further apart than this say little about the time of the one between them.</summary>
    private static readonly Duration LongestStep = Duration.FromDays(7);

    /// <param name="written">In the order of their rows.</param>
    public static Instant[] In(List<Reading> written)
    {
        ReadOnlySpan<Reading> readings = CollectionsMarshal.AsSpan(written);
        int latest = 0;
        for (int i = 1; i < readings.Length; i++)
        {
            latest = readings[i].Time > readings[latest].Time ? i : latest;
        }

        if (readings.Length > 0 && readings[latest].Time >= End)
        {
            return [.. written.Select(reading => reading.Time).Where(time => time >= End)];
        }

        return LeapsOutOfTurn(written, latest) ? [readings[latest].Time] : [];
    }

    /// <summary>Whether a reading is long after all others, yet stands between two that are consecutive.</summary>
    private static bool LeapsOutOfTurn(List<Reading> written, int index)
    {
        if (index == 0 || index == written.Count - 1)
        {
            return false;
        }

        Instant earlier = Instant.Min(written[index - 1].Time, written[index + 1].Time);
        Instant later = Instant.Max(written[index - 1].Time, written[index + 1].Time);
        Instant lately = written[index].Time - LeastLeap;
        return later - earlier <= LongestStep
            && written.Count(reading => reading.Time > lately) == 1
            && !written.Exists(reading => reading.Time > earlier && reading.Time < later);
    }
}
