namespace FloodForecast.Forecasting.Drills;

/// <summary>How one flood was warned of and forecast, with one gauge broken or with none.</summary>
/// <param name="Breakage">Null for the record as it is.</param>
/// <param name="ToldAfter">How long after the onset operators were told of the fault. Null if they never were.</param>
/// <param name="Errors">From the onset on. Null if no forecast could be compared with a reading.</param>
internal sealed record TrialResult(Breakage? Breakage, WarningResult Warning, Duration? ToldAfter, LeadErrors? Errors)
{
    /// <summary>The mean error over a period that every trial of the flood shares, so that they compare, m.</summary>
    public double? ErrorInFlood { get; init; }

    /// <summary>The same from when a rain gauge breaks, which takes in the rise that the rain foretells, m.</summary>
    public double? ErrorInStorm { get; init; }
}
