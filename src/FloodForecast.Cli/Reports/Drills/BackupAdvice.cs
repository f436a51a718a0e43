using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Drills;

namespace FloodForecast.Cli.Reports.Drills;

/// <summary>Says in plain words what each gauge's loss costs, and which most needs a backup.</summary>
/// <param name="Costs">A sentence for each gauge, the most needed first.</param>
/// <param name="Gauge">The id of the gauge that most needs a backup. Null if none does.</param>
internal sealed record BackupAdvice(IReadOnlyList<string> Costs, string? Gauge, string Verdict)
{
    /// <summary>An error that grows by less than this is no reason for a backup, in m or m³/s.</summary>
    private const double LeastErrorAdded = 0.005;

    public static BackupAdvice Of(IReadOnlyList<FloodTrials> floods)
    {
        List<GaugeRisk> risks = GaugeRisk.Rank(floods);
        List<GaugeRisk> withoutBackups = GaugeRisk.WithoutBackups(floods);
        List<string> costs = [];
        foreach (GaugeRisk risk in risks)
        {
            GaugeRisk? without = withoutBackups.Find(other => other.Gauge.Id == risk.Gauge.Id);
            costs.Add($"With {risk.Gauge.Id} broken, {Cost(risk)}.");
            if (without is not null)
            {
                costs.Add($"Without its backup, {Cost(without)}.");
            }
        }

        int failedUnbroken = floods.Count(flood => !flood.Unbroken.Warning.HasHeld);
        if (failedUnbroken > 0)
        {
            costs.Add($"Not counted: {failedUnbroken} of {floods.Count} warnings failed with nothing broken.");
        }

        GaugeRisk? neediest = risks.Find(risk => risk.Gauge.Backup is null && Matters(risk));
        return new BackupAdvice(costs, neediest?.Gauge.Id, VerdictOn(neediest));
    }

    private static bool Matters(GaugeRisk risk) =>
        risk.Failures > 0 || risk.LeadLost > Duration.Zero || risk.ErrorAdded >= LeastErrorAdded;

    private static string Cost(GaugeRisk risk)
    {
        string lost = risk.LeadLost == Duration.Zero ? "no warning time" : $"{risk.LeadLost.Brief()} of warning";
        string period = risk.Gauge.IsRain ? "from the break on" : "in high water";
        return $"{risk.Failures} of {risk.Trials} warnings failed. "
            + $"On average {lost} was lost, and the error {period} was {ErrorChange(risk)} with nothing broken";
    }

    private static string ErrorChange(GaugeRisk risk)
    {
        double size = Math.Abs(risk.ErrorAdded);
        string direction = risk.ErrorAdded > 0 ? "more" : "less";
        return size <= LeastErrorAdded ? "about the same as" : $"{risk.Town.Units.Little(size)} {direction} than";
    }

    private static string VerdictOn(GaugeRisk? neediest)
    {
        if (neediest is null)
        {
            return "These floods show no gauge that lacks a backup and needs one.";
        }

        string how = neediest.Gauge.IsRain ? " Its backup is another rain gauge, calibrated into the same reach." : "";
        return $"The gauge that most needs a backup is {neediest.Gauge.Name.OneLine()}: {Reason(neediest)}.{how}";
    }

    private static string Reason(GaugeRisk risk)
    {
        if (risk.Failures > 0)
        {
            return "when it breaks, the warning can fail";
        }

        return risk.LeadLost > Duration.Zero
            ? "when it breaks, the warning comes later"
            : "when it breaks, the warning holds but the forecast is worse";
    }
}
