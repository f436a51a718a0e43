using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Reports;

/// <summary>A replay's scores as text.</summary>
internal static class ScoreTable
{
    public static void Write(TextWriter output, Reach reach, Scorecard scores)
    {
        output.WriteLine($"reach {reach.Id}: stage at {reach.Downstream.Id}");
        output.WriteLine($"{"lead",8} {"forecasts",10} {"NSE",8} {"skill",8} {"RMSE m",8} {"bias m",8}");
        int every = (int)Math.Ceiling(reach.Leads / 12.0);
        foreach (int lead in Enumerable.Range(1, reach.Leads).Where(lead => lead % every == 0 || lead == reach.Leads))
        {
            Skill skill = scores.ByLead[lead - 1];
            output.WriteLine($"{(reach.Step * lead).Brief(),8} {skill.Count,10} {skill.Nse,8:F4} {skill.PersistenceSkill,8:F3} {skill.Rmse,8:F3} {skill.Bias,8:F3}");
        }

        output.WriteLine("Skill is against repeating the last reading: 1 is perfect, and 0 is no better.");
    }
}
