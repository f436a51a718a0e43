using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// The margins of an <see cref="AlertPolicy"/> at a gauge with discharge alone. Rivers differ a millionfold in flow, so
/// those that are not configured are shares of it.
/// </summary>
/// <param name="ClearBelow">How far below a level the flow must be to clear it, m³/s.</param>
/// <param name="Update">How far the peak must rise or fall to be worth an update, m³/s.</param>
internal sealed record DischargeMargins(double? ClearBelow = null, double? Update = null)
{
    // The default margins of stage are worth about these shares of the flow in a river three metres deep.
    private const double ClearingShare = 0.1;
    private const double UpdateShare = 0.25;

    /// <summary>A share is taken of no less than this, so that a trickle's change is no news, m³/s.</summary>
    public double LeastFlood { get; init; } = 0.001;

    public double StageThatClears(double level)
    {
        double discharge = EquivalentStage.Discharge(level);
        return EquivalentStage.OfReported(discharge - (ClearBelow ?? (ClearingShare * discharge)));
    }

    /// <summary>The change from a stage that is worth an update, m³/s.</summary>
    public double UpdateFrom(double stage) =>
        Update ?? (UpdateShare * Math.Max(LeastFlood, EquivalentStage.Discharge(stage)));
}
