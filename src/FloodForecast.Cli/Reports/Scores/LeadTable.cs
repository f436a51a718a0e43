using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages;

namespace FloodForecast.Cli.Reports.Scores;

/// <summary>Tabulates a forecast's skill at about a dozen leads, at round times where the horizon allows.</summary>
internal static class LeadTable
{
    public const string Meaning =
        "Skill is against repeating the last reading: 1 is perfect, and 0 is no better. The band should hold 90%.";

    public const string RisingMeaning =
        "The river rose, and ended high. Chosen by outcome, so even a fair forecast runs low.";

    public const string AtIssueMeaning = "That was known at the time, so a fair forecast has no bias here.";

    private const int MostRows = 12;
    private const int FewestRows = 6;

    public static Table Overall(Scorecard scores) => Of("Scores", scores.Reach, scores.Overall);

    public static Table InHighWater(Scorecard scores) => Of("Scores in high water", scores.Reach, scores.InHighWater);

    public static Table InRisingHighWater(Scorecard scores) =>
        Of("Scores in rising high water", scores.Reach, scores.InRisingHighWater);

    public static Table HighAndRisingAtIssue(Scorecard scores) =>
        Of("Scores when high and rising at issue", scores.Reach, scores.HighAndRisingAtIssue);

    /// <param name="skills">One for each lead, from one step ahead to the horizon.</param>
    private static Table Of(string label, Reach reach, IReadOnlyList<Skill> skills)
    {
        int stepsEachRow = StepsEachRow(skills.Count);
        List<string[]> rows = [];
        for (int lead = 1; lead <= skills.Count; lead++)
        {
            if (lead % stepsEachRow == 0 || lead == skills.Count)
            {
                rows.Add(Row(reach, lead, skills[lead - 1]));
            }
        }

        string unit = reach.Downstream.Units.Symbol;
        string[] headings = ["lead", "forecasts", "NSE", "skill", $"RMSE {unit}", $"bias {unit}", "in band"];
        return new Table(label, headings, rows);
    }

    /// <summary>The closest spacing that divides the horizon evenly, unless that would leave too few rows.</summary>
    private static int StepsEachRow(int leads)
    {
        int steps = (leads + MostRows - 1) / MostRows;
        while (leads % steps != 0 && steps < leads / FewestRows)
        {
            steps++;
        }

        return steps;
    }

    private static string[] Row(Reach reach, int lead, Skill skill)
    {
        double unitSize = reach.Downstream.Units.SymbolSize;
        return
        [
            (reach.Step * lead).Brief(),
            $"{skill.Count}",
            Cell.Number(skill.Nse, decimals: 4),
            Cell.Number(skill.PersistenceSkill, decimals: 3),
            Cell.Number(skill.Rmse / unitSize, decimals: 3),
            Cell.Number(skill.Bias / unitSize, decimals: 3),
            Cell.Percent(skill.Coverage, decimals: 0),
        ];
    }
}
