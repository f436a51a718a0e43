using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// The heights that a gauge's alert can have, as ranks that can be compared: <see cref="Calm"/>, then
/// <see cref="RapidRise"/>, then the index of each configured level.
/// </summary>
/// <param name="Levels">The levels in force, lowest first.</param>
internal readonly record struct LevelLadder(IReadOnlyList<Level> Levels, AlertPolicy Policy)
{
    public const int Calm = -2;
    public const int RapidRise = -1;

    /// <summary>A rapid rise holds until it has slowed to this share of the rate that raises it.</summary>
    private const double HoldingShareOfRise = 0.5;

    /// <summary>
    /// A gauge's ladder at a time. If the open alert's level has left the configuration it keeps its place until the
    /// alert falls below it, since an edit says nothing of the river.
    /// </summary>
    public static LevelLadder For(Gauge gauge, Alert? open, Instant now)
    {
        var ladder = new LevelLadder(gauge.Levels.At(now), gauge.Alerts);
        if (open?.ExpectedFlood is not { } told || ladder.RankOf(open) != RapidRise)
        {
            return ladder;
        }

        if (told.LevelStage is { } stage)
        {
            Level[] levels = [.. ladder.Levels, new Level(open.Level, stage)];
            return ladder with { Levels = [.. levels.OrderBy(level => level.Stage)] };
        }

        bool hasLostItsRate = ladder.Policy.RiseEachHour is null && told.Present?.RiseEachHour > 0;
        return hasLostItsRate
            ? ladder with
            {
                Policy = ladder.Policy with { RiseEachHour = told.Present!.MeasuredRise(ladder.Policy) },
            }
            : ladder;
    }

    /// <summary>The rank of an alert's level, by its name or, if that has been changed, by its stage.</summary>
    public int RankOf(Alert alert)
    {
        int rank = RankOf(alert.Level);
        if (rank != RapidRise)
        {
            return rank;
        }

        Level? renamed = Levels.FirstOrDefault(level => level.Stage == alert.ExpectedFlood?.LevelStage);
        return renamed is null ? RapidRise : RankOf(renamed.Name);
    }

    /// <summary>The stage that the river must be below to end the level at a rank, m. A rapid rise has none.</summary>
    public double LowStageOf(int rank) =>
        rank >= 0 && rank < Levels.Count ? Policy.StageThatClears(Levels[rank].Stage) : double.PositiveInfinity;

    /// <summary>A name that is no level's ranks as a rapid rise.</summary>
    public int RankOf(string levelName)
    {
        for (int rank = 0; rank < Levels.Count; rank++)
        {
            if (Levels[rank].Name == levelName)
            {
                return rank;
            }
        }

        return RapidRise;
    }

    /// <summary>The level at a rank, or null for a rapid rise.</summary>
    public Level? LevelAt(int rank) => rank >= 0 ? Levels[rank] : null;

    public string NameOf(int rank) => LevelAt(rank)?.Name ?? Alert.RapidRise;

    /// <summary>The highest rank that the evidence is enough to raise.</summary>
    public int RankRaisedBy(Evidence evidence)
    {
        for (int rank = Levels.Count - 1; rank >= 0; rank--)
        {
            if (evidence.Shows(Levels[rank].Stage, Policy.ThresholdOf(Levels[rank])))
            {
                return rank;
            }
        }

        return evidence.LastWithoutTide?.MeasuredRise(Policy) >= Policy.RiseEachHour ? RapidRise : Calm;
    }

    /// <summary>
    /// The highest rank that the evidence is enough to keep open. That takes less than to raise it, so that a river
    /// which hovers about a level wakes nobody twice.
    /// </summary>
    public int RankHeldBy(Evidence evidence)
    {
        for (int rank = Levels.Count - 1; rank >= 0; rank--)
        {
            double near = Policy.ThresholdOf(Levels[rank]).Near;
            if (evidence.Shows(LowStageOf(rank), new Threshold(near, Far: near)))
            {
                return rank;
            }
        }

        return evidence.LastWithoutTide?.MeasuredRise(Policy) >= Policy.RiseEachHour * HoldingShareOfRise
            ? RapidRise
            : Calm;
    }
}
