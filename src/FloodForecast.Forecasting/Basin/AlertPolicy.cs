using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Basin;

/// <summary>When a gauge's alert is raised, repeated and cleared: the configuration's <c>alerts</c> section.</summary>
internal sealed record AlertPolicy
{
    /// <summary>Makes a rise of exactly the margin count, though its two stages are binary fractions.</summary>
    private const double RoundingMetres = 1e-9;

    /// <summary>The chance of crossing that raises a level. Null for <see cref="Threshold.Default"/>.</summary>
    public double? Probability { get; init; }

    /// <summary>
    /// A rise at least this fast raises an alert whatever the stage. Null if none does. It is in metres an hour or, at
    /// a gauge with discharge alone, m³/s an hour.
    /// </summary>
    public double? RiseEachHour { get; init; }

    /// <summary>How far below a level the river and its forecast must be to clear it, m.</summary>
    public double ClearBelow { get; init; } = 0.1;

    /// <summary>For how long they must stay that far below.</summary>
    public Duration ClearAfter { get; init; } = Duration.FromHours(3);

    /// <summary>The wait before the first reminder of an unacknowledged alert. Zero turns reminders off.</summary>
    public Duration RemindAfter { get; init; } = Duration.FromHours(1);

    /// <summary>How far the peak must rise or fall to be worth an update, m.</summary>
    public double UpdateHeight { get; init; } = 0.3;

    /// <summary>
    /// How far the time of the crossing or of the peak must move to be worth an update. It is also the usual wait
    /// between updates.
    /// </summary>
    public Duration UpdateTime { get; init; } = Duration.FromHours(3);

    /// <summary>At a gauge with discharge alone, these take the place of the margins in metres.</summary>
    public DischargeMargins? Discharge { get; init; }

    /// <summary>The stage that the river and its forecast must be below to clear a level, m.</summary>
    public double StageThatClears(double level) => Discharge?.StageThatClears(level) ?? (level - ClearBelow);

    /// <summary>Whether the river rises between two stages by some times the change that is worth an update.</summary>
    public bool RisesByUpdates(double? from, double? to, int times = 1)
    {
        if (from is null || to is null)
        {
            return false;
        }

        return Discharge is null
            ? to - from >= (UpdateHeight * times) - RoundingMetres
            : EquivalentStage.Change(from.Value, to.Value) >= Discharge.UpdateFrom(from.Value) * times;
    }

    /// <summary>
    /// The threshold of a level: by its own probability, or else by the policy's, or else the default.
    /// </summary>
    /// <param name="level">Null for a rapid rise.</param>
    public Threshold ThresholdOf(Level? level)
    {
        double? probability = level?.Probability ?? Probability;
        if (probability is null)
        {
            return Threshold.Default;
        }

        return new Threshold(Near: probability.Value, Far: probability.Value);
    }
}
