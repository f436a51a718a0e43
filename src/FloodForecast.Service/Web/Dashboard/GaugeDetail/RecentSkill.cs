using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>How well a reach's recent forecasts matched the readings that followed.</summary>
/// <param name="Scores">A row for each of a few leads. It has none until a forecast has been checked.</param>
internal sealed record RecentSkill(Table Scores)
{
    public const int Days = 7;

    /// <summary>Forecasts that were issued more often are sampled at this interval.</summary>
    private static readonly Duration ShortestInterval = Duration.FromHours(1);

    private static readonly string[] Headings = ["ahead", "typical error", "in band", "skill"];

    /// <param name="end">The end of the page's charts, which is one horizon after the present.</param>
    public static RecentSkill Read(Database database, Reach reach, Instant end)
    {
        Instant start = end - reach.Horizon - Duration.FromDays(Days);
        Scorecard scorecard = Score(database, reach, start, end);

        List<string[]> rows = [];
        foreach (int lead in ShownLeads(reach))
        {
            Skill skill = scorecard.Overall[lead - 1];
            if (skill.Count > 0)
            {
                rows.Add(Row(reach, lead, skill));
            }
        }

        return new RecentSkill(new Table("Recent skill", Headings, rows));
    }

    private static Scorecard Score(Database database, Reach reach, Instant start, Instant end)
    {
        Gauge gauge = reach.Downstream;
        Reading[] passed = database.PassedReadings(gauge.Id, gauge.LimitsIn(reach), start, end);
        var scorecard = new Scorecard(reach, passed);

        Duration interval = Duration.Max(reach.Step, ShortestInterval);
        foreach (Forecast forecast in database.ForecastsIssued(reach, start, end, interval))
        {
            scorecard.Add(forecast);
        }

        return scorecard;
    }

    /// <summary>A quarter, a half and the whole of the horizon, in steps, rounded up.</summary>
    private static IEnumerable<int> ShownLeads(Reach reach)
    {
        int[] leads = [(reach.Leads + 3) / 4, (reach.Leads + 1) / 2, reach.Leads];
        return leads.Distinct();
    }

    private static string[] Row(Reach reach, int lead, Skill skill) =>
        [
            (reach.Step * lead).Brief(),
            reach.Downstream.Units.Little(skill.Rmse),
            $"{100 * skill.Coverage:F0}%",
            skill.PersistenceSkill is null ? "-" : $"{skill.PersistenceSkill:F2}",
        ];
}
