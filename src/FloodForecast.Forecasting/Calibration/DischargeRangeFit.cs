using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// Suits fitted limits to a gauge with discharge alone. Their margins are in metres of equivalent stage, which make
/// odd discharges, and absurd ones on a small river.
/// </summary>
internal static class DischargeRangeFit
{
    /// <summary>The highest is at most this many times the record's peak, which may be that of a dry year.</summary>
    private const double MostTimesPeak = 100;

    /// <summary>But a cloudburst may bring this much down a stream that was all but dry, m³/s.</summary>
    private const double CloudburstDischarge = 1000;

    /// <param name="stages">The equivalent stages that the limits were fitted to.</param>
    public static GaugeLimits From(GaugeLimits fitted, Reading[] stages)
    {
        double peak = EquivalentStage.Reported(stages.Max(reading => reading.Value));
        double ceiling = Math.Max(CloudburstDischarge, MostTimesPeak * peak);
        double highest = Math.Min(ceiling, EquivalentStage.Reported(fitted.Highest!.Value));

        bool hasRunBackward = stages.Any(reading => reading.Value < 0);
        double lowest = hasRunBackward ? EquivalentStage.Reported(fitted.Lowest!.Value) : 0;
        return fitted with { Lowest = RoundStage(lowest), Highest = RoundStage(highest) };
    }

    /// <summary>The stage of a discharge that is rounded away from zero, to one figure.</summary>
    private static double RoundStage(double discharge)
    {
        if (discharge == 0)
        {
            return 0;
        }

        double size = Math.Min(Math.Abs(discharge), EquivalentStage.GreatestDischarge);
        double unit = Math.Pow(10, Math.Floor(Math.Log10(size)));
        return EquivalentStage.Of(Math.CopySign(Math.Ceiling(size / unit) * unit, discharge));
    }
}
