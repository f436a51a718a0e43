namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Finds the series that measure the same water as another: a copy, a second sensor, or the same record in other units
/// or through a rating. The original is the one that is in use already, or else the one with more readings.
/// </summary>
internal static class Duplicates
{
    /// <summary>Two gauges are looked at closely only if they agree this well either way round, and at once.</summary>
    private const double LeastLikeness = 0.6;

    private const double SameChanges = 0.995;
    private const double SameRain = 0.9999;
    private const int FewestRows = 48;

    /// <summary>Two gauges are at one place if the lag between them is less than this share of a row.</summary>
    private const double NoLag = 0.15;

    /// <summary>The id of the original, by that of each duplicate.</summary>
    public static Dictionary<string, string> Among(BasinSources sources, Likenesses likenesses, Corrections corrections)
    {
        bool IsSameRiver(RiverSource first, RiverSource second) =>
            MayBeOne(likenesses.Of(first, second)) && MoveAsOne(first, second);

        return Find(sources.Rivers, IsSameRiver, corrections)
            .Concat(Find(sources.Rain, IsSameRain, corrections))
            .Where(duplicate => !corrections.IsLinked(duplicate.Key))
            .ToDictionary();
    }

    private static Dictionary<string, string> Find<T>(
        IReadOnlyList<T> sources,
        Func<T, T, bool> areSame,
        Corrections corrections
    )
        where T : Source
    {
        // Of two with the same readings, the plainer name is likely to be the original's.
        IEnumerable<T> longestFirst = sources
            .OrderByDescending(source => corrections.IsLinked(source.Id) || corrections.Placed.Contains(source.Id))
            .ThenByDescending(source => source.Ages.Count(age => age > 0))
            .ThenBy(source => source.Id.Length)
            .ThenBy(source => source.Id, StringComparer.Ordinal);
        Dictionary<string, string> duplicates = [];
        List<T> originals = [];
        foreach (T source in longestFirst)
        {
            if (originals.Find(other => areSame(source, other)) is { } original)
            {
                duplicates[source.Id] = original.Id;
                continue;
            }

            originals.Add(source);
        }

        return duplicates;
    }

    private static bool MayBeOne(Likeness likeness) =>
        likeness is { Lag: 1, ReverseLag: 1, Correlation: >= LeastLikeness, ReverseCorrelation: >= LeastLikeness };

    private static bool IsSameRain(RainSource first, RainSource second)
    {
        (double[] one, double[] other) = Together(first.Amounts, second.Amounts);
        return one.Count(amount => amount > 0) >= FewestRows && Rows.Correlation(one, other, lag: 0) >= SameRain;
    }

    private static bool MoveAsOne(RiverSource first, RiverSource second)
    {
        (double[] one, double[] other) = Together(first.Depths, second.Depths);
        int span = Math.Max(first.Spans.Rise, second.Spans.Rise);
        double[] changes = Rows.ZeroInGaps(Rows.Changes(OnScaleOf(other, one), span));
        double[] otherChanges = Rows.ZeroInGaps(Rows.Changes(other, span));
        double atOnce = Rows.Correlation(changes, otherChanges, lag: 0);
        double later = Rows.Correlation(changes, otherChanges, lag: 1);
        double earlier = Rows.Correlation(otherChanges, changes, lag: 1);

        // The top of the parabola through those three.
        double lag = (later - earlier) / (2 * ((2 * atOnce) - later - earlier));
        return atOnce >= SameChanges && Math.Abs(lag) < NoLag;
    }

    /// <summary>The rows that both have.</summary>
    private static (double[], double[]) Together(double[] first, double[] second)
    {
        int[] rows = [.. Enumerable.Range(0, first.Length).Where(row => double.IsFinite(first[row] + second[row]))];
        return (Array.ConvertAll(rows, row => first[row]), Array.ConvertAll(rows, row => second[row]));
    }

    /// <summary>Puts for each value the one of the same rank in another series, which undoes any rating.</summary>
    private static double[] OnScaleOf(double[] scale, double[] values)
    {
        double[] sortedScale = [.. scale.Order()];
        double[] sorted = [.. values.Order()];
        return Array.ConvertAll(values, value => sortedScale[Array.BinarySearch(sorted, value)]);
    }
}
