using FloodForecast.Cli.Reports;
using FloodForecast.Cli.Reports.Scores;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>Tells a hydrologist what a calibration found, and how far it can be trusted.</summary>
/// <param name="records">As they were measured, with any gauge that was dropped.</param>
internal sealed class CalibrationSummary(CalibrationResult result, IReadOnlyList<GaugeRecord> records)
{
    private Reach Reach => result.Reach;

    /// <summary>On the held-out part of the record, if it was long enough to have one.</summary>
    private Scorecard? Scores => result.Validation?[Reach.ErrorModel];

    private Scorecard? ScoresWithRainKnown => result.Validation?.WithRainKnown(Reach.ErrorModel);

    public void Write(TextWriter output)
    {
        output.WriteLine(Descriptions.Of(Reach));
        foreach (Gauge gauge in Reach.Gauges)
        {
            output.WriteLine(Descriptions.Of(gauge, gauge.LimitsIn(Reach)));
        }

        foreach (string line in result.Findings.Concat(Advice()).Concat(Verdicts()))
        {
            output.WriteLine(line);
        }
    }

    public string ToPage()
    {
        Scorecard? plainRouting = Reach.Upstream.Count > 0 ? result.Validation?[ErrorModelKind.Shifted] : null;
        var report = new SkillReport(Reach, Scores, plainRouting, Basis())
        {
            WithRainKnown = ScoresWithRainKnown,
            Findings = result.Findings,
            Warnings = result.Warnings,
            Rain = result.Validation?.Rain ?? [],
        };
        return SkillReport.Whole([report]);
    }

    private IEnumerable<string> Verdicts()
    {
        if (Scores is null)
        {
            return [Basis()];
        }

        if (ScoresWithRainKnown is not { } known)
        {
            return [$"{Verdict.Of(Scores, Reach.Horizon)} {Basis()}"];
        }

        return
        [
            Verdict.WithNoRainForecast(Scores, Reach.Horizon),
            Verdict.WithRainKnown(known, Reach.Horizon),
            Basis(),
        ];
    }

    /// <summary>On the routing methods, so there is none where nothing is routed, or no depth is known.</summary>
    private IEnumerable<string> Advice()
    {
        if (Reach.Upstream.Count == 0 || Reach.Upstream.Append(Reach.Downstream).Any(gauge => gauge.HasDischargeAlone))
        {
            return [];
        }

        Reading[][] stages = [.. Reach.Upstream.Append(Reach.Downstream).Select(StagesOf)];
        var advice = MethodAdvice.For(Reach.Model!, stages);
        string tide = advice.HasBackwater ? " The downstream gauge has a tide, and those methods need a survey." : "";
        return [$"Advice, as far as stage alone can tell: {advice.Text}.{tide}"];
    }

    private Reading[] StagesOf(Gauge gauge) =>
        Spikes.Remove(records.First(record => record.Gauge.Id == gauge.Id).Stages);

    /// <summary>What the scores were measured on.</summary>
    private string Basis()
    {
        if (result.Validation is null)
        {
            return "The record is too short to hold any of it out, so nothing shows how far this forecast can be "
                + "trusted. Calibrate again when you have more floods.";
        }

        return $"That was measured from {result.Validation.From.Iso()} on, with a fit to the earlier readings alone. "
            + "The model written is fitted to them all.";
    }
}
