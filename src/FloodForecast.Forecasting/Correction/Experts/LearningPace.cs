using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Correction.Experts;

/// <summary>How readily a regression learns and forgets. A sample is one forecast that is learnt from.</summary>
/// <param name="ForgettingSamples">It forgets by a factor of e over this many samples.</param>
/// <param name="JudgingSamples">Errors and losses are averaged over about this many of the latest.</param>
/// <param name="PriorSamples">Each expert is pulled toward no correction as by this many typical samples.</param>
/// <param name="MostBetweenSolves">It is solved again after this many samples at the latest.</param>
internal sealed record LearningPace(
    double ForgettingSamples,
    double JudgingSamples,
    double[] PriorSamples,
    double MostBetweenSolves
)
{
    private static readonly LearningPace ForRouting = new(17_500, 1000, [500, 50, 10, 2], 48);

    /// <summary>Only storms teach what rain does. They are few, and a dry season must not undo their lessons.</summary>
    private static readonly LearningPace ForRain = new(100_000, 20_000, [3000, 1000, 300, 50], 240);

    public static LearningPace Of(Reach reach) => reach.Model?.Runoff is null ? ForRouting : ForRain;
}
