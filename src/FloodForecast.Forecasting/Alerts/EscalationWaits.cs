using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>How long an alert must go unanswered before one channel is told of it.</summary>
/// <param name="ByLevel">The waits under levels' names, and under <see cref="Alert.SystemLevel"/> for faults.</param>
/// <param name="Otherwise">The wait where none of those applies.</param>
internal sealed record EscalationWaits(IReadOnlyDictionary<string, Duration> ByLevel, Duration Otherwise)
{
    /// <summary>Those of a channel that is told of everything at once.</summary>
    public static readonly EscalationWaits None = Always(Duration.Zero);

    public bool IsEverDelayed => Otherwise > Duration.Zero;

    public static EscalationWaits Always(Duration wait) => new(new Dictionary<string, Duration>(), wait);

    /// <summary>What is not named waits as long as the longest that is.</summary>
    public static EscalationWaits Of(IReadOnlyDictionary<string, Duration> byLevel) =>
        new(byLevel, byLevel.Values.DefaultIfEmpty().Max());

    /// <summary>
    /// A flood has the shortest wait of the levels that it has reached or passed, so that neither a rise nor a fall
    /// puts a call off. A fault in high water may hide any level, and so has the shortest of all.
    /// </summary>
    /// <param name="levels">Those of the alert's gauge, lowest first.</param>
    public Duration For(Alert alert, IReadOnlyList<Level> levels)
    {
        IEnumerable<string> names = alert.IsInHighWater ? ByLevel.Keys : ReachedOrPassed(alert, levels);
        return names.Select(name => ByLevel.GetValueOrDefault(name, Otherwise)).Append(Otherwise).Min();
    }

    private static IEnumerable<string> ReachedOrPassed(Alert alert, IReadOnlyList<Level> levels)
    {
        IEnumerable<string> highestFirst = levels.Select(level => level.Name).Reverse();
        return alert.Levels.Union(highestFirst.SkipWhile(name => !alert.Levels.Contains(name)));
    }
}
