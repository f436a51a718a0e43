using FloodForecast.Cli.Reports.Scores;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages;

namespace FloodForecast.Cli.Reports;

/// <summary>What the HTML report on forecast skill is told of one reach.</summary>
/// <param name="Scores">Null where there was no record to score it on.</param>
/// <param name="PlainRouting">The same period's scores for routing alone.</param>
/// <param name="Basis">How far the scores can be trusted, in a sentence.</param>
internal sealed record SkillReport(Reach Reach, Scorecard? Scores, Scorecard? PlainRouting, string Basis)
{
    /// <summary>The same period's scores with a perfect forecast of the rain, where they are to be compared.</summary>
    public Scorecard? WithRainKnown { get; init; }

    /// <summary>The record of each of the reach's rain gauges.</summary>
    public IReadOnlyList<Reading[]> Rain { get; init; } = [];

    /// <summary>What calibration did about the record, as sentences.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The report on all the reaches, as one self-contained page.</summary>
    public static string Whole(IReadOnlyList<SkillReport> reaches)
    {
        var page = new SkillPage([.. reaches.Select(report => report.ToSection())]);
        return ViewRenderer.Render<SkillPageView>(page);
    }

    private ReachSection ToSection() =>
        new(
            Place: Reach.Downstream.Name,
            Verdicts: [.. Warnings, .. Verdicts()],
            Basis,
            Findings,
            Description: Descriptions.Of(Reach),
            Scores: Scores is null ? null : ScoresSection.Of(Scores, PlainRouting, WithRainKnown, Rain),
            TravelTime: Reach.Upstream.Count == 0 ? null : TravelTimeChart.Of(Reach)
        );

    private string[] Verdicts()
    {
        if (Scores is null)
        {
            return [];
        }

        return WithRainKnown is null
            ? [Verdict.Of(Scores, Reach.Horizon)]
            : [Verdict.WithNoRainForecast(Scores, Reach.Horizon), Verdict.WithRainKnown(WithRainKnown, Reach.Horizon)];
    }
}
