using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;

namespace FloodForecast.Cli.Reports.Scores;

/// <summary>The charts and tables of one reach's scores.</summary>
/// <param name="HighWater">The stage above which the river counts as high, with its unit.</param>
internal sealed record ScoresSection(
    IReadOnlyList<FloodHydrograph> LargestFloods,
    Chart SkillAgainstLead,
    Table Overall,
    string HighWater,
    Table InHighWater,
    Table InRisingHighWater,
    Table HighAndRisingAtIssue,
    Table Floods,
    Table Alerts
)
{
    private const int PlottedFloods = 3;

    /// <param name="plainRouting">The same period's scores for routing alone, if there are any.</param>
    /// <param name="withRainKnown">Its scores with a perfect forecast of the rain, likewise.</param>
    /// <param name="rain">The record of each of the reach's rain gauges.</param>
    public static ScoresSection Of(
        Scorecard scores,
        Scorecard? plainRouting,
        Scorecard? withRainKnown,
        IReadOnlyList<Reading[]> rain
    )
    {
        IEnumerable<FloodScore> largest = scores.Floods.Take(PlottedFloods);
        RainInterval[][] fallen = [.. rain.Select(readings => RainFilter.Intervals(readings))];
        return new ScoresSection(
            [
                .. largest.Select(
                    (flood, rank) => FloodHydrograph.Of(scores.Reach, flood, fallen, withRainKnown?.Floods[rank])
                ),
            ],
            SkillChart.Of(scores, plainRouting, withRainKnown),
            LeadTable.Overall(scores),
            scores.Reach.Downstream.Units.Height(scores.HighWater),
            LeadTable.InHighWater(scores),
            LeadTable.InRisingHighWater(scores),
            LeadTable.HighAndRisingAtIssue(scores),
            FloodTable.Of(scores),
            AlertTable.Of(scores)
        );
    }
}
