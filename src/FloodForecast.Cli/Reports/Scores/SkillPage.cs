using FloodForecast.Formats.Pages.Charts;

namespace FloodForecast.Cli.Reports.Scores;

/// <summary>The HTML report on forecast skill, with a section for each reach.</summary>
internal sealed record SkillPage(IReadOnlyList<ReachSection> Reaches)
{
    public string Title => $"Forecast skill at {string.Join(", ", Reaches.Select(reach => reach.Place))}";
}

/// <summary>One reach's part of the report. It has no verdict or scores if there was no record to score.</summary>
/// <param name="Place">The name of the gauge that is forecast.</param>
/// <param name="Basis">How far the scores can be trusted, in a sentence.</param>
/// <param name="TravelTime">Null where no gauge is upstream.</param>
internal sealed record ReachSection(
    string Place,
    IReadOnlyList<string> Verdicts,
    string Basis,
    IReadOnlyList<string> Findings,
    string Description,
    ScoresSection? Scores,
    Chart? TravelTime
);
