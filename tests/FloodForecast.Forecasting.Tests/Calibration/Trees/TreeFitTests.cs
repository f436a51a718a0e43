using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Trees;
using FloodForecast.Forecasting.Correction;

namespace FloodForecast.Forecasting.Tests.Calibration.Trees;

public class TreeFitTests
{
    private const int Terms = 8;

    private static readonly StageRange Range = new(Lowest: 0, Median: 1, High: 2, Highest: 4);

    /// <summary>The right correction is the first term's size, which no straight line gives.</summary>
    private static readonly Lazy<BoostedTrees> OfABend = new(() => TreeFit.Run(Lessons(Bend))!.Trees);

    [Fact]
    public void They_learn_a_bend_that_the_regression_cannot()
    {
        double[] corrections = Blended(firstTerm: -0.8, routedHeight: 3);

        // They have their greatest share, 0.6, and the regression said nothing.
        Assert.Equal(0.6 * 0.8, corrections[0], tolerance: 0.05);
        Assert.Equal(0.6 * -1.6, corrections[1], tolerance: 0.1);
    }

    [Fact]
    public void They_give_way_above_the_calibrated_range()
    {
        double within = Blended(firstTerm: -0.8, routedHeight: 4)[0];

        Assert.Equal(within / 2, Blended(firstTerm: -0.8, routedHeight: 4.5)[0], tolerance: 1e-9);
        Assert.Equal(0, Blended(firstTerm: -0.8, routedHeight: 5)[0]);
    }

    [Fact]
    public void The_same_lessons_give_the_same_few_bytes()
    {
        BoostedTrees again = TreeFit.Run(Lessons(Bend))!.Trees;

        Assert.Equal(OfABend.Value.Packed, again.Packed);
        Assert.InRange(again.Packed.Length, 1, 15_000);
    }

    [Fact]
    public void They_are_left_out_where_there_is_only_noise_to_learn()
    {
        var random = new Random(2);

        Assert.Null(TreeFit.Run(Lessons(_ => random.NextDouble() - 0.5)));
    }

    [Fact]
    public void Trees_that_were_fitted_to_other_terms_are_refused() =>
        Assert.Throws<InvalidDataException>(() => new TreeOpinion(OfABend.Value, Range, Terms + 1, anchors: 2));

    private static double Bend(float[] terms) => Math.Abs(terms[0]);

    private static double[] Blended(double firstTerm, double routedHeight)
    {
        var terms = new double[Terms];
        terms[0] = firstTerm;
        var corrections = new double[2];
        var opinion = new TreeOpinion(OfABend.Value, Range, Terms, anchors: 2);
        opinion.BlendInto(corrections, terms, new Situation(Activity: 1, Height: 1, Wetness: 0), [1, routedHeight]);
        return corrections;
    }

    private static Lesson[] Lessons(Func<float[], double> rightOf)
    {
        var random = new Random(1);
        Lesson Next()
        {
            float[] terms = [.. Enumerable.Range(0, Terms).Select(_ => (2 * random.NextSingle()) - 1)];
            double right = rightOf(terms);
            return new Lesson(terms, new Situation(1, 1, 0), Regression: [0, 0], Right: [right, -2 * right]);
        }

        return [.. Enumerable.Range(0, 3000).Select(_ => Next())];
    }
}
