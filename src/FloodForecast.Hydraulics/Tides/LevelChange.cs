namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// How a level changed in about an hour. A tide shows in such changes, and floods and drift hardly do.
/// </summary>
internal readonly record struct LevelChange(TideSample From, TideSample To)
{
    /// <summary>Just under an hour, to allow for a logger's jitter.</summary>
    private const double ShortestHours = 0.9;

    /// <summary>A change over more than this many times the usual span is across a gap.</summary>
    private const double MostUsualSpans = 3;

    /// <summary>The largest changes are floods and faults. This share of all is kept.</summary>
    private const double KeptShare = 0.995;

    public double Rise => To.Level - From.Level;

    public double Hours => To.Hours - From.Hours;

    /// <summary>A record's changes end to end, less those across a gap.</summary>
    /// <param name="record">In order of time.</param>
    public static LevelChange[] AllOf(IReadOnlyList<TideSample> record)
    {
        List<LevelChange> changes = [];
        int from = 0;
        for (int to = 1; to < record.Count; to++)
        {
            if (record[to].Hours - record[from].Hours >= ShortestHours)
            {
                changes.Add(new LevelChange(record[from], record[to]));
                from = to;
            }
        }

        double longest = MostUsualSpans * Quantile(changes.Select(change => change.Hours), 0.5);
        return [.. changes.Where(change => change.Hours <= longest)];
    }

    public static LevelChange[] WithoutTheLargest(LevelChange[] changes)
    {
        double largest = Quantile(changes.Select(change => Math.Abs(change.Rise)), KeptShare);
        return [.. changes.Where(change => Math.Abs(change.Rise) <= largest)];
    }

    private static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : sorted[(int)(share * sorted.Length)];
    }
}
