using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction.Experts;

/// <summary>
/// One regression, solved at several strengths of shrinkage toward no correction. Each solution is an expert. The
/// experts and the uncorrected routing are blended by how well each has lately forecast, so a short record or a
/// misleading spell falls back on the routing.
/// </summary>
internal sealed class ExpertPanel(int terms, int anchors, LearningPace pace)
{
    public const int Experts = 4;

    /// <summary>After the experts' sets of coefficients comes one for the change of the error alone.</summary>
    private const int ErrorChangeSet = Experts;

    // It is solved again once its samples have grown by a hundredth, and by a few at least.
    private const double SamplesPerNewSample = 100;
    private const double FewestBetweenSolves = 4;

    private readonly RunningRegression _regression = new(terms, outcomes: 2 * anchors);
    private readonly ExpertLosses _losses = new(anchors, Experts);

    /// <summary>By set, then by anchor, then by term.</summary>
    private readonly float[] _coefficients = new float[(Experts + 1) * anchors * terms];

    private long _samplesSinceSolved;
    private bool _isSolved;

    /// <summary>How many forecasts it has learnt from, less what it has forgotten.</summary>
    public double Samples => _regression.Samples;

    /// <summary>The blend of the experts' corrections to the routed change, m.</summary>
    public double BlendedCorrection(int anchor, ReadOnlySpan<double> values)
    {
        Span<double> weights = stackalloc double[Experts];
        _losses.FillWeights(anchor, Samples, weights);
        double blend = 0;
        for (int expert = 0; expert < Experts; expert++)
        {
            blend += weights[expert] * Evaluate(expert, anchor, values);
        }

        return blend;
    }

    /// <summary>
    /// The predicted change of the routing's own error, which is all that is left if the inflow is known.
    /// </summary>
    public double ErrorChange(int anchor, ReadOnlySpan<double> values) => Evaluate(ErrorChangeSet, anchor, values);

    /// <summary>Writes each expert's correction, m.</summary>
    public void FillCorrections(int anchor, ReadOnlySpan<double> values, Span<float> corrections)
    {
        for (int expert = 0; expert < Experts; expert++)
        {
            corrections[expert] = (float)Evaluate(expert, anchor, values);
        }
    }

    /// <summary>Blends corrections that were noted earlier, by the weights of now.</summary>
    public double Blend(int anchor, ReadOnlySpan<float> corrections)
    {
        Span<double> weights = stackalloc double[Experts];
        _losses.FillWeights(anchor, Samples, weights);
        double blend = 0;
        for (int expert = 0; expert < Experts; expert++)
        {
            blend += weights[expert] * corrections[expert];
        }

        return blend;
    }

    /// <inheritdoc cref="ExpertLosses.Add"/>
    public void Score(int anchor, ReadOnlySpan<float> corrections, double outcome, LessonWeights lesson) =>
        _losses.Add(anchor, corrections, outcome, lesson);

    /// <param name="outcomes">The right correction at each anchor, and then the error's change at each, m.</param>
    public void Learn(ReadOnlySpan<float> values, ReadOnlySpan<double> outcomes, double weight)
    {
        _regression.Add(values, outcomes, weight);
        _samplesSinceSolved++;
        double due = Math.Clamp(Samples / SamplesPerNewSample, FewestBetweenSolves, pace.MostBetweenSolves);
        if (_samplesSinceSolved >= due)
        {
            _regression.Forget(retention: 1 - (_samplesSinceSolved / pace.ForgettingSamples));
            Solve();
        }
    }

    /// <summary>The model file holds only the sums, so the coefficients are worked out when first needed.</summary>
    public void EnsureSolved()
    {
        if (!_isSolved)
        {
            Solve();
        }
    }

    /// <summary>
    /// Has the coefficients worked out again, because the sums that they came from have been replaced.
    /// </summary>
    public void ForgetCoefficients() => _isSolved = false;

    public void TransferLearnt(StateCodec codec)
    {
        _regression.Transfer(codec);
        _losses.Transfer(codec);
    }

    public void TransferCoefficients(StateCodec codec)
    {
        if (codec.IsRestoring)
        {
            _isSolved = true;
        }

        EnsureSolved();
        codec.Transfer(_coefficients);
        codec.Transfer(ref _samplesSinceSolved);
    }

    private Span<float> CoefficientsOf(int set, int anchor) =>
        _coefficients.AsSpan(((set * anchors) + anchor) * terms, terms);

    private double Evaluate(int set, int anchor, ReadOnlySpan<double> values)
    {
        EnsureSolved();
        ReadOnlySpan<float> coefficients = CoefficientsOf(set, anchor);
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += coefficients[i] * values[i];
        }

        return sum;
    }

    private void Solve()
    {
        _coefficients.AsSpan(ErrorChangeSet * anchors * terms).Clear();
        for (int expert = 0; expert < Experts; expert++)
        {
            double[] solution = _regression.Solve(pace.PriorSamples[expert]);
            for (int anchor = 0; anchor < anchors; anchor++)
            {
                TakeSolution(expert, anchor, solution);
            }
        }

        _samplesSinceSolved = 0;
        _isSolved = true;
    }

    /// <summary>
    /// Keeps the expert's own coefficients, and adds its weighted share to those for the error's change.
    /// </summary>
    private void TakeSolution(int expert, int anchor, double[] solution)
    {
        Span<double> weights = stackalloc double[Experts];
        _losses.FillWeights(anchor, Samples, weights);

        ReadOnlySpan<double> forCorrection = solution.AsSpan(anchor * terms, terms);
        ReadOnlySpan<double> forErrorChange = solution.AsSpan((anchors + anchor) * terms, terms);
        Span<float> own = CoefficientsOf(expert, anchor);
        Span<float> blended = CoefficientsOf(ErrorChangeSet, anchor);
        for (int i = 0; i < terms; i++)
        {
            own[i] = (float)forCorrection[i];
            blended[i] += (float)(weights[expert] * forErrorChange[i]);
        }
    }
}
