using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.History;

/// <summary>Puts a series' values in order of time, with one for each time.</summary>
internal static class TimeOrder
{
    /// <summary>The hour that the clocks repeat makes this many clashes in a record of quarter hours.</summary>
    private const int ClashesOfOneHour = 4;

    /// <summary>A long record of one gauge may have a clash at one in this many times.</summary>
    private const int ToleratedOneIn = 20;

    /// <summary>
    /// Gives a series these values. Of two for one time, the one written later is kept. Many such clashes mean two
    /// gauges under one name, and that becomes the series' fault.
    /// </summary>
    /// <param name="values">In the order that they were written. The list may be reordered.</param>
    public static Series Fill(Series series, List<Reading> values, Action<string> note)
    {
        if (RunsStrictly(values, direction: -1))
        {
            values.Reverse();
        }

        if (RunsStrictly(values, direction: 1))
        {
            return series with { Values = [.. values] };
        }

        List<Instant> clashes = [];
        Series sorted = series with { Values = LastOfEachTime(values, clashes) };
        return clashes.Count == 0 ? sorted : ReportClashes(sorted, clashes, note);
    }

    /// <summary>Whether each value is later than the one before it.</summary>
    public static bool IsInOrder(List<Reading> values) => RunsStrictly(values, direction: 1);

    /// <param name="direction">1 for the oldest first, and −1 for the newest first.</param>
    private static bool RunsStrictly(List<Reading> values, int direction)
    {
        for (int i = 1; i < values.Count; i++)
        {
            if (Math.Sign(values[i].Time.CompareTo(values[i - 1].Time)) != direction)
            {
                return false;
            }
        }

        return true;
    }

    /// <param name="clashes">Receives the time of each value that replaces a different one.</param>
    private static Reading[] LastOfEachTime(List<Reading> values, List<Instant> clashes)
    {
        List<Reading> kept = new(values.Count);
        foreach (Reading reading in values.OrderBy(reading => reading.Time))
        {
            if (kept.Count == 0 || kept[^1].Time != reading.Time)
            {
                kept.Add(reading);
                continue;
            }

            if (kept[^1].Value != reading.Value)
            {
                clashes.Add(reading.Time);
            }

            kept[^1] = reading;
        }

        return [.. kept];
    }

    private static Series ReportClashes(Series series, List<Instant> clashes, Action<string> note)
    {
        string found =
            $"{series.Name.Quoted()} has two different values at {clashes.Count} times, first at {clashes[0].Iso()}";
        if (!AreDifferentGauges(clashes.Count, series.Values.Length))
        {
            note($"{found}. The one written later is used. If the clocks went back then, give --time-zone.");
            return series;
        }

        string fault = $"{series.File}: {found}. {AdviceOn(clashes, series.Values)}.";
        return series with { Fault = series.Fault ?? fault };
    }

    /// <summary>Names the likeliest cause of many clashes, by where in the day they fall.</summary>
    private static string AdviceOn(List<Instant> clashes, Reading[] values)
    {
        const string OtherGauges = "different gauges, name the column that tells them apart with --series-column";
        Duration hour = Duration.FromHours(1);
        bool goesOnBeyondThem = values[0].Time < clashes[0] || values[^1].Time > clashes[^1];
        if (clashes[^1] - clashes[0] < hour && goesOnBeyondThem)
        {
            return $"They are all in one hour. If the clocks went back then, give --time-zone. If they are {OtherGauges}";
        }

        bool isOnTwelveHourClock =
            values[^1].Time - values[0].Time > 11 * hour
            && values
                .Select(reading => reading.Time.InUtc().Hour)
                .Distinct()
                .Order()
                .SequenceEqual(Enumerable.Range(1, 12));
        return isOnTwelveHourClock
            ? "Its hours run only from 1 to 12, so it seems to have lost its AM and PM. Export it with a 24-hour clock"
            : $"If the file has two versions of one record, delete the rows of one. If these are {OtherGauges}";
    }

    private static bool AreDifferentGauges(int clashes, int times)
    {
        bool areMany = clashes > Math.Max(ClashesOfOneHour, times / ToleratedOneIn);
        bool areMost = clashes > 1 && 2 * clashes > times;
        return areMany || areMost;
    }
}
