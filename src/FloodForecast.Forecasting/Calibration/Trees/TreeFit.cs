using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Sampling;
using FloodForecast.Forecasting.Correction;

namespace FloodForecast.Forecasting.Calibration.Trees;

/// <summary>
/// Fits boosted trees to a learner's lessons, if they help. They are first fitted to the earlier lessons and tried on
/// the later ones, beside the regression as it stood at each. That also sets their share in the blend.
/// </summary>
internal sealed class TreeFit
{
    private const int FewestLessons = 2000;
    private const int MostCases = 8000;

    /// <summary>The earlier lessons have this share of the weight of all.</summary>
    private const double ShareToFit = 2 / 3.0;

    /// <summary>The blend must remove this share of the regression's squared error on the later lessons.</summary>
    private const double LeastGain = 0.02;

    /// <summary>The trees never learn again, so the regression keeps the rest whatever validation says.</summary>
    private const double GreatestShare = 0.6;

    /// <summary>A still river's size, as a share of the root mean square of its activity.</summary>
    private const double StillShare = 0.5;

    /// <summary>
    /// A lesson weighs as this power of its size. At 2 the largest flood would decide the fit, and at 0 the calm would.
    /// </summary>
    private const double WeightPower = 1.25;

    /// <summary>
    /// No outcome counts as more than this many times the usual one, since it may be a failing sensor's.
    /// </summary>
    private const double LargestOutcome = 15;

    private const double Tiny = 1e-12;

    private readonly double _leastSize;
    private readonly int _anchors;

    private TreeFit(IReadOnlyList<Lesson> lessons)
    {
        double meanSquare = lessons.Average(lesson => Math.Pow(lesson.Situation.Activity, 2));
        _leastSize = (StillShare * Math.Sqrt(meanSquare)) + Tiny;
        _anchors = lessons[0].Right.Length;
    }

    /// <returns>Null if there are too few lessons, or the trees do not help.</returns>
    public static ValidatedTrees? Run(Lesson[] lessons)
    {
        if (lessons.Length < FewestLessons)
        {
            return null;
        }

        var fit = new TreeFit(lessons);
        int split = fit.EndOfEarlierPart(lessons);
        BlendErrors[] errors = fit.Try(fit.FitTo(lessons[..split]), lessons[split..]);

        // One anchor's best share is noisy, so it is averaged with that of them all.
        double commonShare = errors.Average(one => one.BestShare);
        double[] shares = [.. errors.Select(one => Math.Clamp((one.BestShare + commonShare) / 2, 0, GreatestShare))];
        double gain = errors.Zip(shares, (one, share) => one.GainAt(share)).Average();
        return gain >= LeastGain ? new ValidatedTrees(fit.FitTo(lessons) with { Shares = shares }, gain) : null;
    }

    private double SizeOf(Lesson lesson) => lesson.Situation.Activity + _leastSize;

    private double WeightOf(Lesson lesson) => Math.Pow(SizeOf(lesson) / _leastSize, WeightPower);

    private float[] InputsOf(Lesson lesson)
    {
        var inputs = new float[lesson.Terms.Length + Situation.Inputs];
        lesson.Situation.FillInputs(lesson.Terms, SizeOf(lesson), inputs);
        return inputs;
    }

    private int EndOfEarlierPart(Lesson[] lessons)
    {
        double remaining = ShareToFit * lessons.Sum(WeightOf);
        int end = Array.FindIndex(lessons, lesson => (remaining -= WeightOf(lesson)) <= 0);
        return Math.Clamp(end, lessons.Length / 4, lessons.Length * 9 / 10);
    }

    private BoostedTrees FitTo(Lesson[] lessons)
    {
        WeightedDraw[] draws = WeightedDraw.From(Array.ConvertAll(lessons, WeightOf), MostCases);
        Lesson[] drawn = Array.ConvertAll(draws, draw => lessons[draw.Index]);
        float[] weights = Array.ConvertAll(draws, draw => (float)(draw.StandsFor * WeightOf(lessons[draw.Index])));
        double[] scales = [.. Enumerable.Range(0, _anchors).Select(anchor => UsualOutcome(drawn, weights, anchor))];

        float[][] inputs = Array.ConvertAll(drawn, InputsOf);
        float[][] outputs = Array.ConvertAll(drawn, lesson => OutputsOf(lesson, scales));
        byte[] packed = TreeBooster.Run(inputs, outputs, weights);
        return new BoostedTrees(inputs[0].Length, _leastSize, scales, Shares: [], packed);
    }

    /// <summary>The root mean square of the right correction over the size.</summary>
    private double UsualOutcome(Lesson[] lessons, float[] weights, int anchor)
    {
        double SquareOf(Lesson lesson, float weight) => weight * Math.Pow(lesson.Right[anchor] / SizeOf(lesson), 2);
        return Math.Sqrt(lessons.Zip(weights, SquareOf).Sum() / weights.Sum(weight => (double)weight)) + Tiny;
    }

    private float[] OutputsOf(Lesson lesson, double[] scales)
    {
        float OutputOf(double right, double scale) =>
            (float)Math.Clamp(right / SizeOf(lesson) / scale, -LargestOutcome, LargestOutcome);
        return [.. lesson.Right.Zip(scales, OutputOf)];
    }

    private BlendErrors[] Try(BoostedTrees trees, Lesson[] later)
    {
        BlendErrors[] errors = [.. Enumerable.Range(0, _anchors).Select(_ => new BlendErrors())];
        var ofTrees = new double[_anchors];
        foreach (Lesson lesson in later)
        {
            double size = SizeOf(lesson);
            trees.Predict(InputsOf(lesson), size, ofTrees);
            double weight = WeightOf(lesson) / (size * size);
            for (int anchor = 0; anchor < _anchors; anchor++)
            {
                errors[anchor].Add(lesson.Right[anchor], lesson.Regression[anchor], ofTrees[anchor], weight);
            }
        }

        return errors;
    }

    /// <summary>The sums that give the blend's squared error at one anchor, whatever the trees' share.</summary>
    private sealed class BlendErrors
    {
        private double _missSquares = Tiny;
        private double _differenceSquares = Tiny;
        private double _products;

        public double BestShare => _products / _differenceSquares;

        /// <summary>The share of the regression's squared error that a blend removes.</summary>
        public double GainAt(double share) => share * ((2 * _products) - (share * _differenceSquares)) / _missSquares;

        public void Add(double right, double regression, double trees, double weight)
        {
            double miss = right - regression;
            double difference = trees - regression;
            _missSquares += weight * miss * miss;
            _differenceSquares += weight * difference * difference;
            _products += weight * miss * difference;
        }
    }
}
