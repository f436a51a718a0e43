using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Engine;

/// <summary>When a live reach takes its steps.</summary>
internal static class StepSchedule
{
    /// <summary>
    /// How long no reading must have arrived before the clock makes a step due. While readings pour in from a backlog,
    /// a step's missing ones are likely a moment behind.
    /// </summary>
    public static readonly Duration Lull = Duration.FromSeconds(1);

    /// <summary>The last step that is due, because all its readings are in or its grace is over.</summary>
    /// <param name="newest">The time of each gauge's newest reading, used yet or not.</param>
    /// <param name="isQuiet">No reading has arrived for a <see cref="Lull"/>.</param>
    /// <param name="fedUntil">The last time for which the reaches above have given their forecasts.</param>
    /// <returns>Null before the first reading.</returns>
    public static long? Due(
        Reach reach,
        ReachEngine engine,
        IReadOnlyList<Instant?> newest,
        Instant now,
        bool isQuiet,
        Instant fedUntil
    )
    {
        if (newest.Max() is not { } newestOfAll)
        {
            return null;
        }

        StepGrid grid = reach.Grid;
        Instant waitedUntil = isQuiet ? now : newestOfAll - Duration.FromMilliseconds(1);
        long lastComplete = Math.Min(grid.Floor(fedUntil), LastWithEveryReading(reach, engine, newest, waitedUntil));
        long lastPastGrace = grid.Floor(waitedUntil - reach.Grace);

        long lastAllowed = grid.Floor(IsStale(engine, newestOfAll, now) ? newestOfAll : now);
        return Math.Min(lastAllowed, Math.Max(lastComplete, lastPastGrace));
    }

    /// <summary>Whether the reach has stopped following the clock, and advances only as readings come.</summary>
    public static bool IsStale(ReachEngine engine, Instant newest, Instant now) =>
        (now - newest).TotalMilliseconds > engine.Gap;

    /// <summary>
    /// A step does not wait for a gauge whose next reading is not expected until after it, nor for one that the reach
    /// has given up on. If that is all of them, no step has its readings.
    /// </summary>
    private static long LastWithEveryReading(
        Reach reach,
        ReachEngine engine,
        IReadOnlyList<Instant?> newest,
        Instant waitedUntil
    )
    {
        long lastOfAll = long.MaxValue;
        long? lastOfAwaited = null;
        for (int i = 0; i < newest.Count; i++)
        {
            long newestReading = newest[i]?.ToUnixTimeMilliseconds() ?? GaugeFeed.Never;
            long usualInterval = engine.UsualIntervalOf(i);
            long last = reach.Grid.Floor(newestReading + Math.Max(0, usualInterval - 1));
            lastOfAll = Math.Min(lastOfAll, last);

            bool isGivenUp =
                newest[i] is { } time && waitedUntil >= reach.GivesUpAt(time, Duration.FromMilliseconds(usualInterval));
            if (!isGivenUp)
            {
                lastOfAwaited = Math.Min(lastOfAwaited ?? last, last);
            }
        }

        return lastOfAwaited ?? lastOfAll;
    }
}
