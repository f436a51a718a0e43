using FloodForecast.Cli.Reports;
using FloodForecast.Cli.Reports.Scores;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>Tells a hydrologist what a calibration found, and how far it can be trusted.</summary>
internal sealed class CalibrationSummary(CalibrationResult result, GaugeRecord[] records)
{
    private Reach Reach => result.Reach;

    /// <summary>On the held-out part of the record, if it was long enough to have one.</summary>
    private Scorecard? Scores => result.Validation?[Reach.ErrorModel];

    public void Write(TextWriter output)
    {
        output.WriteLine(Descriptions.Of(Reach));
        foreach (Gauge gauge in records.Select(record => record.Gauge))
        {
            output.WriteLine(Descriptions.Of(gauge, gauge.LimitsIn(Reach)));
        }

        if (Reach.Upstream.Count > 0)
        {
            output.WriteLine(Advice());
        }

        output.WriteLine(Scores is null ? Basis() : $"{Verdict.Of(Scores, Reach.Horizon)} {Basis()}");
    }

    public string ToPage()
    {
        Scorecard? plainRouting = result.Validation?[ErrorModelKind.Shifted];
        return SkillReport.Whole([new SkillReport(Reach, Scores, plainRouting, Basis())]);
    }

    private string Advice()
    {
        Reading[][] stages = [.. records.Select(record => Spikes.Remove(record.Stages))];
        var advice = MethodAdvice.For(Reach.Model!, stages);
        string tide = advice.HasBackwater ? " The downstream gauge has a tide, and those methods need a survey." : "";
        return $"Advice, as far as stage alone can tell: {advice.Text}.{tide}";
    }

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
