using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// Predicts what the shifted routing will miss. A reach with rain has two learners. One has no forecast of rain, and so
/// comes to allow for the rain that usually follows. That allowance would be counted twice if the rain were known.
/// </summary>
internal sealed class AdaptiveModel : ErrorModel
{
    private readonly AdaptiveTerms _terms;

    public AdaptiveModel(Reach reach)
    {
        _terms = new AdaptiveTerms(reach);
        Plain = new AdaptiveLearner("adaptive", reach, _terms);
        if (reach.Model?.Runoff is { } runoff)
        {
            WithRain = new AdaptiveLearner("adaptive/rain", reach, _terms, new ComingRainTerms(reach, runoff));
        }
    }

    public AdaptiveLearner Plain { get; }

    /// <summary>The learner that is told of the rain to come. Null if the reach has no runoff.</summary>
    public AdaptiveLearner? WithRain { get; }

    public override int Memory => Math.Max(_terms.Memory, Plain.StepsToLastOutcome);

    public override IErrorTrack ErrorTrack => _terms.Means;

    public IEnumerable<AdaptiveLearner> Learners => WithRain is null ? [Plain] : [Plain, WithRain];

    public override void Predict(RoutedForecast outlook, bool usesKnownInflow, Span<double> heights)
    {
        AdaptiveLearner learner = outlook.ExpectsRain ? WithRain! : Plain;
        Persist(outlook, usesKnownInflow, heights);
        learner.AddCorrections(outlook, usesKnownInflow, heights);
        if (usesKnownInflow && WithRain is not null && outlook.KnownInflows.AreForecastFromRain)
        {
            AverageWithOwnForecast(outlook, heights);
        }
    }

    public override void Learn(RoutedForecast outlook)
    {
        Plain.LearnOutcome(outlook);
        WithRain?.LearnOutcome(outlook);
        Plain.Note(outlook);
        if (outlook.ExpectsRain)
        {
            WithRain!.Note(outlook);
        }
    }

    public override IEnumerable<StatePart> LearntParts() => Learners.Select(learner => learner.LearntPart());

    public override IEnumerable<StatePart> WorkingParts() => Learners.Select(learner => learner.WorkingPart());

    /// <summary>
    /// A reach with rain has learnt what that rain does upstream, so a forecast of it from above is only a second
    /// opinion. The mean of two keeps three quarters of what the better one gains.
    /// </summary>
    private void AverageWithOwnForecast(RoutedForecast outlook, Span<double> heights)
    {
        Span<double> own = stackalloc double[heights.Length];
        Predict(outlook, usesKnownInflow: false, own);
        for (int lead = 0; lead < heights.Length; lead++)
        {
            heights[lead] = (heights[lead] + own[lead]) / 2;
        }
    }
}
