using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// Blends the boosted trees into the regression's corrections, so far as they have seen such a river.
/// </summary>
internal sealed class TreeOpinion
{
    /// <summary>They have no say once the river is this share of its range above the highest that they saw.</summary>
    private const double SilentAboveRange = 0.25;

    private readonly BoostedTrees _trees;
    private readonly StageRange _range;

    /// <exception cref="InvalidDataException">The trees were fitted to other terms or anchors.</exception>
    public TreeOpinion(BoostedTrees trees, StageRange range, int terms, int anchors)
    {
        if (trees.Inputs != terms + Situation.Inputs || trees.Scales.Length != anchors)
        {
            throw new InvalidDataException("the trees do not fit this reach");
        }

        _trees = trees;
        _range = range;
    }

    /// <param name="routed">The forecast before any correction, by lead, m.</param>
    /// <param name="corrections">The regression's at each anchor, m. They are replaced by the blend.</param>
    public void BlendInto(
        Span<double> corrections,
        ReadOnlySpan<double> terms,
        Situation situation,
        ReadOnlySpan<double> routed
    )
    {
        Span<float> shortTerms = stackalloc float[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            shortTerms[i] = (float)terms[i];
        }

        double size = situation.Activity + _trees.LeastSize;
        Span<float> inputs = stackalloc float[_trees.Inputs];
        Span<double> own = stackalloc double[corrections.Length];
        situation.FillInputs(shortTerms, size, inputs);
        _trees.Predict(inputs, size, own);

        double say = SayIn(routed);
        for (int anchor = 0; anchor < corrections.Length; anchor++)
        {
            corrections[anchor] = double.Lerp(corrections[anchor], own[anchor], say * _trees.Shares[anchor]);
        }
    }

    /// <summary>1 within the calibrated range, and falling to 0 above it. A tree cannot extrapolate.</summary>
    private double SayIn(ReadOnlySpan<double> routed)
    {
        double highest = double.MinValue;
        foreach (double height in routed)
        {
            highest = Math.Max(highest, height);
        }

        return Math.Clamp(1 - ((_range.ShareOf(highest) - 1) / SilentAboveRange), 0, 1);
    }
}
