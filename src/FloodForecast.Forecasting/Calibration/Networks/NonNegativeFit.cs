namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Least squares with no negative factor, by the active sets of Lawson and Hanson. It takes in one term at a time, so
/// it is quick where few of many terms are needed.
/// </summary>
internal sealed class NonNegativeFit
{
    /// <summary>A term is taken in only if its product with what is unexplained is above this.</summary>
    private const double LeastGradient = 2e-4;

    /// <summary>Keeps terms that are nearly equal from making the equations singular.</summary>
    private const double Ridge = 1e-6;

    private const int MostRounds = 300;

    private readonly double[][] _products;
    private readonly double[] _moments;
    private readonly List<int> _active = [];

    /// <summary>The rows of the Cholesky factor of the active terms' products.</summary>
    private readonly List<double[]> _factor = [];

    /// <param name="products">Of each two terms. Every term, and the target, has a length of 1 or 0.</param>
    /// <param name="moments">The product of each term with the target.</param>
    /// <param name="allowed">The terms that may be used.</param>
    public NonNegativeFit(double[][] products, double[] moments, int[] allowed)
    {
        _products = products;
        _moments = moments;
        Factors = new double[moments.Length];
        for (int round = 0; round < MostRounds && MostHelpful(allowed) is { } term; round++)
        {
            Activate(term);
            Settle();
        }

        Unexplained = Math.Max(Ridge, 1 - Rows.Dot(Factors, moments));
    }

    public double[] Factors { get; }

    /// <summary>The share of the target's sum of squares that is left.</summary>
    public double Unexplained { get; }

    /// <summary>The logarithm of how many times less it leaves unexplained than another fit does.</summary>
    public double GainOver(NonNegativeFit other) => Math.Log(other.Unexplained / Unexplained);

    private int? MostHelpful(int[] allowed)
    {
        int? best = null;
        double steepest = LeastGradient;
        int[] active = [.. _active];
        double[] factors = Factors;
        foreach (int term in allowed)
        {
            double[] products = _products[term];
            double gradient = _moments[term];
            foreach (int other in active)
            {
                gradient -= products[other] * factors[other];
            }

            if (gradient > steepest && factors[term] == 0)
            {
                best = term;
                steepest = gradient;
            }
        }

        return best;
    }

    private void Activate(int term)
    {
        int size = _active.Count;
        var row = new double[size + 1];
        for (int i = 0; i < size; i++)
        {
            row[i] = (_products[term][_active[i]] - Rows.Dot(row.AsSpan(0, i), _factor[i])) / _factor[i][i];
        }

        row[size] = Math.Sqrt(Math.Max(Ridge, _products[term][term] + Ridge - Rows.Dot(row, row)));
        _factor.Add(row);
        _active.Add(term);
    }

    /// <summary>
    /// Moves toward the best factors of the active terms, and drops each that reaches zero on the way.
    /// </summary>
    private void Settle()
    {
        while (true)
        {
            double[] best = Solve();
            int blocking = -1;
            double share = 1;
            for (int i = 0; i < best.Length; i++)
            {
                double now = Factors[_active[i]];
                if (best[i] < 0 && now / (now - best[i]) < share)
                {
                    share = now / (now - best[i]);
                    blocking = i;
                }
            }

            for (int i = 0; i < best.Length; i++)
            {
                Factors[_active[i]] = Math.Max(0, double.Lerp(Factors[_active[i]], best[i], share));
            }

            if (blocking < 0)
            {
                return;
            }

            Drop(blocking);
        }
    }

    private void Drop(int place)
    {
        Factors[_active[place]] = 0;
        List<int> later = _active[(place + 1)..];
        _active.RemoveRange(place, later.Count + 1);
        _factor.RemoveRange(place, later.Count + 1);
        foreach (int term in later)
        {
            Activate(term);
        }
    }

    private double[] Solve()
    {
        var solution = new double[_active.Count];
        for (int i = 0; i < solution.Length; i++)
        {
            solution[i] = (_moments[_active[i]] - Rows.Dot(solution.AsSpan(0, i), _factor[i])) / _factor[i][i];
        }

        for (int i = solution.Length - 1; i >= 0; i--)
        {
            double[] row = _factor[i];
            solution[i] /= row[i];
            for (int j = 0; j < i; j++)
            {
                solution[j] -= row[j] * solution[i];
            }
        }

        return solution;
    }
}
