using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Trees;
using FloodForecast.Forecasting.Correction;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// An adaptive model that keeps its lessons as it learns a record, so that trees can be fitted to them.
/// </summary>
internal sealed class AdaptiveTeaching
{
    private readonly AdaptiveModel _model;

    public AdaptiveTeaching(Reach reach)
    {
        _model = new AdaptiveModel(reach);
        foreach (AdaptiveLearner learner in _model.Learners)
        {
            learner.Book = new LessonBook();
        }
    }

    /// <summary>
    /// For one replay. It has the adaptive model's name, so that what it learns is saved as that model's.
    /// </summary>
    public ErrorModelKind Kind => new StandInErrorModel(_model) { Name = ErrorModelKind.Adaptive.Name };

    /// <summary>After that replay, the trees of each learner that they help, by its name.</summary>
    public Dictionary<string, BoostedTrees> FitTrees(Action<string> report)
    {
        static ValidatedTrees? TreesOf(AdaptiveLearner learner) => TreeFit.Run([.. learner.Book!.Lessons]);
        ValidatedTrees?[] fits = [.. _model.Learners.AsParallel().AsOrdered().Select(TreesOf)];

        Dictionary<string, BoostedTrees> trees = [];
        foreach ((AdaptiveLearner learner, ValidatedTrees? fit) in _model.Learners.Zip(fits))
        {
            if (fit is not null)
            {
                string when = learner == _model.WithRain ? " with the rain known" : "";
                report($"Added boosted trees, which removed {100 * fit.Gain:F0}% of the squared error{when}.");
                trees[learner.Name] = fit.Trees;
            }
        }

        return trees;
    }
}
