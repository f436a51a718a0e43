using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;
using MathNet.Numerics.LinearAlgebra;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// Real errors drift, so this models their change d(t) = e(t) − e(t − s) over a span s of about an hour:
/// d(t) = a1 d(t − s) + a2 d(t − 2s) + a3 d(t − 3s). It fits a1 to a3 by least squares as it goes.
/// </summary>
internal sealed class AutoregressiveModel(StepGrid grid) : ErrorModel
{
    private const int Order = 3;

    /// <summary>
    /// The fit is pulled toward zero, where the last error persists, as by this many spans of evidence.
    /// </summary>
    private const double PriorSpans = 48;

    /// <summary>Keeps the fit solvable on an error that has never changed, m².</summary>
    private const double LeastRidge = 1e-9;

    /// <summary>A change of more than five times the usual size is wild. This is that ratio, squared.</summary>
    private const double WildSquareRatio = 25;

    /// <summary>The usual change is taken to be at least a centimetre. This is its square, m².</summary>
    private const double LeastMeanSquare = 1e-4;

    // An unstable fit is shrunk by this factor, at most so many times, until its roots are within the radius.
    private const double Shrinkage = 0.97;
    private const int MostShrinkings = 200;
    private const double StableRadius = 0.98;

    private static readonly Duration ForgettingTime = Duration.FromDays(365);

    private readonly int _spanSteps = grid.StepsIn(Duration.FromHours(1));
    private readonly double _retention = 1 - (grid.Milliseconds / ForgettingTime.TotalMilliseconds);

    // The normal equations: the sums of the earlier changes' products with each other, and with the newest.
    private readonly double[] _gram = new double[Order * Order];
    private readonly double[] _moments = new double[Order];
    private readonly double[] _coefficients = new double[Order];
    private double _samples;

    public override int Memory => (Order + 1) * _spanSteps;

    /// <summary>a1, a2 and a3.</summary>
    public ReadOnlySpan<double> Coefficients => _coefficients;

    private double MeanSquareChange => _samples > 0 ? _gram[0] / _samples : 0;

    public override void Predict(RoutedForecast outlook, bool usesKnownInflow, Span<double> heights)
    {
        ReadOnlySpan<double> routed = outlook.Routed(usesKnownInflow);
        Span<double> changes = stackalloc double[Order];
        FillChanges(outlook.History.Error, changes);

        double error = outlook.History.Error[0];
        heights[0] = routed[0] + error;
        for (int lead = 1; lead < heights.Length; lead++)
        {
            bool startsSpan = (lead - 1) % _spanSteps == 0;
            if (startsSpan)
            {
                PushNextChange(changes);
            }

            error += changes[0] / _spanSteps;
            heights[lead] = routed[lead] + error;
        }
    }

    public override void Learn(RoutedForecast outlook)
    {
        if (!IsMeasuredThroughout(outlook.History) || outlook.RainUnknownFor > 0)
        {
            return;
        }

        Span<double> changes = stackalloc double[Order + 1];
        FillChanges(outlook.History.Error, changes);
        AddSample(newest: changes[0], earlier: changes[1..], WeightOf(changes));
        if (outlook.Step % _spanSteps == 0)
        {
            Fit();
        }
    }

    public override IEnumerable<StatePart> LearntParts() => [new("autoregressive/learnt", Version: 1, Transfer)];

    /// <summary>Jury's test that every root of z³ − a1 z² − a2 z − a3 lies within the stable radius.</summary>
    private static bool IsStable(Vector<double> a)
    {
        double p = -a[0] / StableRadius;
        double q = -a[1] / (StableRadius * StableRadius);
        double r = -a[2] / (StableRadius * StableRadius * StableRadius);
        return 1 + p + q + r > 0 && 1 - p + q - r > 0 && Math.Abs(r) < 1 && 1 - (r * r) > Math.Abs(q - (p * r));
    }

    private void Transfer(StateCodec codec)
    {
        codec.Transfer(_gram);
        codec.Transfer(_moments);
        codec.Transfer(_coefficients);
        codec.Transfer(ref _samples);
    }

    /// <summary>Writes the error's change over each of the last spans, newest first.</summary>
    private void FillChanges(StepHistory errors, Span<double> changes)
    {
        for (int spansAgo = 0; spansAgo < changes.Length; spansAgo++)
        {
            changes[spansAgo] = errors[spansAgo * _spanSteps] - errors[(spansAgo + 1) * _spanSteps];
        }
    }

    private void PushNextChange(Span<double> changes)
    {
        double next =
            (_coefficients[0] * changes[0]) + (_coefficients[1] * changes[1]) + (_coefficients[2] * changes[2]);
        changes[2] = changes[1];
        changes[1] = changes[0];
        changes[0] = next;
    }

    private bool IsMeasuredThroughout(ReachHistory history)
    {
        for (int spansAgo = 0; spansAgo <= Order + 1; spansAgo++)
        {
            if (!history.IsMeasured(spansAgo * _spanSteps))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// One failing sensor must not outweigh a year of evidence, so a wild sample counts as a large one.
    /// </summary>
    private double WeightOf(ReadOnlySpan<double> changes)
    {
        double largestSquare = 0;
        foreach (double change in changes)
        {
            largestSquare = Math.Max(largestSquare, change * change);
        }

        double limit = WildSquareRatio * Math.Max(MeanSquareChange, LeastMeanSquare);
        return largestSquare > limit ? limit / largestSquare : 1;
    }

    private void AddSample(double newest, ReadOnlySpan<double> earlier, double weight)
    {
        for (int i = 0; i < Order; i++)
        {
            _moments[i] = (_retention * _moments[i]) + (weight * earlier[i] * newest);
            for (int j = 0; j < Order; j++)
            {
                int cell = (i * Order) + j;
                _gram[cell] = (_retention * _gram[cell]) + (weight * earlier[i] * earlier[j]);
            }
        }

        _samples = (_retention * _samples) + 1;
    }

    private void Fit()
    {
        double ridge = (PriorSpans * _spanSteps * MeanSquareChange) + LeastRidge;
        double Cell(int i, int j) => _gram[(i * Order) + j] + (i == j ? ridge : 0);

        Matrix<double> normal = Matrix<double>.Build.Dense(Order, Order, Cell);
        Vector<double> fitted = normal.Cholesky().Solve(Vector<double>.Build.Dense(_moments));
        for (int attempt = 0; attempt < MostShrinkings && !IsStable(fitted); attempt++)
        {
            fitted *= Shrinkage;
        }

        fitted.AsArray().CopyTo(_coefficients, 0);
    }
}
