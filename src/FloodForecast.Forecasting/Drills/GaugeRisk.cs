using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Drills;

/// <summary>What breaking one gauge cost, over all its trials, against the same floods unbroken.</summary>
/// <param name="Failures">The trials in which a warning that held on the unbroken record did not.</param>
/// <param name="LeadLost">The mean warning time that was lost.</param>
/// <param name="ErrorAdded">The mean that was added to the forecast's error, in m or m³/s.</param>
/// <param name="Town">The first gauge that is forecast from it. The error is in what that one measures.</param>
internal sealed record GaugeRisk(
    Gauge Gauge,
    int Trials,
    int Failures,
    Duration LeadLost,
    double ErrorAdded,
    Gauge Town
)
{
    /// <summary>Each gauge as it is configured, the most needed first: by failures, then time, then error.</summary>
    public static List<GaugeRisk> Rank(IEnumerable<FloodTrials> floods) =>
        [
            .. Of(floods, withoutBackup: false)
                .OrderByDescending(risk => (double)risk.Failures / risk.Trials)
                .ThenByDescending(risk => risk.LeadLost)
                .ThenByDescending(risk => risk.ErrorAdded),
        ];

    /// <summary>Each gauge that has a backup, as it would be without it.</summary>
    public static List<GaugeRisk> WithoutBackups(IEnumerable<FloodTrials> floods) =>
        [.. Of(floods, withoutBackup: true)];

    private static IEnumerable<GaugeRisk> Of(IEnumerable<FloodTrials> floods, bool withoutBackup) =>
        floods
            .SelectMany(flood => flood.Broken, (flood, broken) => new Cost(flood, broken))
            .Where(cost => cost.Breakage.IsWithoutBackup == withoutBackup)
            .GroupBy(cost => cost.Breakage.Gauge.Id)
            .Select(costs => Sum([.. costs]));

    private static GaugeRisk Sum(Cost[] costs) =>
        new(
            costs[0].Breakage.Gauge,
            costs.Length,
            Failures: costs.Count(cost => cost.IsFailure),
            LeadLost: Duration.FromMinutes(Math.Round(costs.Average(cost => cost.LeadLost.TotalMinutes))),
            ErrorAdded: costs
                .Where(cost => cost.Town.Measures == costs[0].Town.Measures)
                .Average(cost => cost.ErrorAdded)
                ?? 0,
            costs[0].Town
        );

    private sealed record Cost(FloodTrials Flood, TrialResult Broken)
    {
        public Breakage Breakage => Broken.Breakage!;

        public Gauge Town => Flood.Flood.Reach.Downstream;

        public bool IsFailure => Flood.Unbroken.Warning.HasHeld && !Broken.Warning.HasHeld;

        /// <summary>An early warning in one trial does not make up for a late one in another.</summary>
        public Duration LeadLost => Duration.Max(Duration.Zero, LeadOf(Flood.Unbroken) - LeadOf(Broken));

        /// <summary>The loss of rain does its harm early, before the town is high.</summary>
        public double? ErrorAdded =>
            Breakage.Gauge.IsRain
                ? Broken.ErrorInStorm - Flood.Unbroken.ErrorInStorm
                : Broken.ErrorInFlood - Flood.Unbroken.ErrorInFlood;

        /// <summary>A warning that never came counts as one that came when the flood was over.</summary>
        private Duration LeadOf(TrialResult trial) =>
            trial.Warning.Lead ?? (Flood.Flood.Crossing - Flood.Flood.LastAbove);
    }
}
