namespace FloodForecast.Forecasting.Readings;

/// <summary>Tells when a record that is said to hold the rain of each interval plainly holds something else.</summary>
internal static class RainAmounts
{
    /// <summary>Fewer readings could be one storm.</summary>
    private const int FewestToJudge = 48;

    /// <summary>Rain eases about as often as it grows, and a total falls only when it is reset in the rain.</summary>
    private const int RisesForEachFall = 8;

    /// <summary>Whether they nearly always grow from one wet reading to the next, as a running total does.</summary>
    public static bool LookLikeTotals(Reading[] readings)
    {
        int rises = 0;
        int falls = 0;
        foreach ((Reading before, Reading after) in readings.Zip(readings.Skip(1)))
        {
            if (before.Value > 0 && after.Value > 0)
            {
                rises += after.Value > before.Value ? 1 : 0;
                falls += after.Value < before.Value ? 1 : 0;
            }
        }

        return rises >= FewestToJudge && rises > RisesForEachFall * falls;
    }

    /// <summary>Whether the dry intervals seem to have been left out.</summary>
    public static bool AreNeverDry(Reading[] readings) =>
        readings.Length >= FewestToJudge && Array.TrueForAll(readings, reading => reading.Value != 0);
}
