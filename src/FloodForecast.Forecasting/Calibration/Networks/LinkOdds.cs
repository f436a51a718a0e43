namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Adds the evidence for a link up to its odds, against the upper gauge's flowing into no gauge at all. The weights are
/// those under which the true forests of some hundreds of invented basins are most likely.
/// </summary>
internal static class LinkOdds
{
    /// <summary>Beyond these, a ratio says no more.</summary>
    private const double MostRatio = 2;
    private const double LeastWaterKept = 0.2;
    private const double MostCorrelation = 0.99;

    /// <summary>Gains and shares count by their logarithms, and anything less than this as about nothing.</summary>
    private const double Negligible = 0.015;

    public static IReadOnlyList<Clue> Clues { get; } =
    [
        new("before any evidence", 4.6, _ => 1),
        new("its share of the changes", 1.75, link => Log(PossibleShare(link))),
        new("what it adds to its rivals", 0.3, link => Log(link.Size.Gain)),
        new("how many rivals it stood against", 0.7, link => Math.Log(1 + link.Company.Rivals.Length)),
        new("whether the gauge has other branches", 0.25, link => Math.Min(1, link.Company.Branches.Length)),
        new("its rises that never arrive", -0.85, link => Log(link.Size.Missed)),
        new("its water that arrives at once", -2.1, link => link.Timing.Arrivals.AtOnce),
        new("how late its water arrives", -0.4, link => Math.Log(1 + link.Size.SpansOfLag)),
        new("its feeders' water that goes round it", -0.2, link => Log(link.Size.Bypass) - Log(0)),
        new("what its past tells", 0.7, link => Log(link.Size.GainOfPast)),
        new("what its past tells among its rivals", 0.75, link => Log(link.Timing.GainOfPastAmongRivals)),
        new("what its future tells", -0.27, link => Log(link.Timing.GainOfFuture)),
        new("how clearly it moves first", 1.6, link => Lead(link.Likeness)),
        new("how much rougher the gauge is", 1.85, link => LogWithin(link.Roughening, 1 / MostRatio, MostRatio)),
        new("how much of its discharge arrives", 1.0, link => LogWithin(link.WaterKept ?? 1, LeastWaterKept, 1)),
    ];

    /// <summary>The logarithm of the odds.</summary>
    public static double Of(LinkEvidence link) => Clues.Sum(clue => clue.Weight * clue.In(link));

    /// <summary>
    /// A gauge may stand for as much ungauged water as its own. Any more only shows the same weather.
    /// </summary>
    private static double PossibleShare(LinkEvidence link) =>
        link.Size.Share / Math.Max(1, (link.WaterKept ?? 1) / MostRatio);

    private static double Log(double value) => Math.Log(Math.Max(0, value) + Negligible);

    private static double LogWithin(double ratio, double least, double most) =>
        Math.Log(Math.Clamp(ratio, least, most));

    private static double Lead(Likeness likeness) =>
        Math.Atanh(Math.Min(MostCorrelation, likeness.Correlation))
        - Math.Atanh(Math.Min(MostCorrelation, likeness.ReverseCorrelation));

    /// <summary>One thing that speaks for a link or, with a negative weight, against it.</summary>
    internal sealed record Clue(string Name, double Weight, Func<LinkEvidence, double> In);
}
