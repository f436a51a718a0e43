using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages.Charts;

namespace FloodForecast.Cli.Reports.Scores;

/// <summary>Plots how a forecast's skill falls as it looks further ahead.</summary>
internal static class SkillChart
{
    private const double LowestSkillShown = -0.2;
    private const double PerfectSkill = 1;
    private const int AxisIntervals = 6;

    /// <param name="plainRouting">The same period's scores for routing alone, if there are any.</param>
    /// <param name="withRainKnown">Its scores with a perfect forecast of the rain, likewise.</param>
    public static Chart Of(Scorecard scores, Scorecard? plainRouting, Scorecard? withRainKnown)
    {
        Duration step = scores.Reach.Step;
        double horizonHours = scores.Reach.Horizon.TotalHours;
        var chart = new Chart(
            "Skill against lead",
            NumberAxis.Around("lead, hours", [0, horizonHours], intervals: AxisIntervals),
            NumberAxis.Around("skill", [LowestSkillShown, PerfectSkill], intervals: AxisIntervals)
        );
        string name = withRainKnown is null ? "this forecast" : "with no rain forecast";
        chart.AddLine(ChartStyle.Forecast, name, Curve(scores.Overall, step));
        chart.AddLine(ChartStyle.Thin, "with the rain known", Curve(withRainKnown?.Overall ?? [], step));
        chart.AddLine(ChartStyle.Third, "in rising high water", Curve(scores.InRisingHighWater, step));
        chart.AddLine(ChartStyle.Second, "plain routing", Curve(plainRouting?.Overall ?? [], step));

        ChartPoint[] noSkill = [new(0, 0), new(horizonHours, 0)];
        chart.AddLine(ChartStyle.Observed, "repeating the last reading", noSkill);
        return chart;
    }

    private static IEnumerable<ChartPoint> Curve(IReadOnlyList<Skill> skills, Duration step)
    {
        for (int lead = 1; lead <= skills.Count; lead++)
        {
            if (skills[lead - 1].PersistenceSkill is double skill)
            {
                yield return new ChartPoint(lead * step.TotalHours, skill);
            }
        }
    }
}
