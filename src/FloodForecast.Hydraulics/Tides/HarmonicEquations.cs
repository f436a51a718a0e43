using MathNet.Numerics.LinearAlgebra;

namespace FloodForecast.Hydraulics.Tides;

/// <summary>The normal equations of a tide: a constant, and then a cosine and a sine for each wave.</summary>
internal sealed class HarmonicEquations(int waves)
{
    /// <summary>A wave is hidden if the stronger ones leave less than this share of either of its terms.</summary>
    private const double LeastOwnShare = 0.15;

    /// <summary>Or if a term's mean square is below this, as when every reading finds the wave at one phase.</summary>
    private const double LeastMeanSquare = 0.002;

    private readonly int _size = 1 + (2 * waves);

    /// <summary>The sums of the terms' products: the lower triangle of a square, row after row.</summary>
    private readonly double[] _gram = new double[(1 + (2 * waves)) * (1 + (2 * waves))];
    private readonly double[] _moments = new double[1 + (2 * waves)];
    private int _count;

    /// <param name="terms">1, and then the terms of the waves.</param>
    public void Add(ReadOnlySpan<double> terms, double outcome)
    {
        _count++;
        for (int row = 0; row < _size; row++)
        {
            _moments[row] += terms[row] * outcome;
            VectorSums.AddMultiple(_gram.AsSpan(row * _size, row + 1), terms, terms[row]);
        }
    }

    /// <summary>
    /// The waves that the times of the samples can tell from the constant and from those before them.
    /// </summary>
    public List<int> VisibleWaves()
    {
        List<int> visible = [];
        for (int wave = 0; wave < waves; wave++)
        {
            if (IsVisibleBeside(visible, wave))
            {
                visible.Add(wave);
            }
        }

        return visible;
    }

    /// <summary>The constant, and then the coefficients of each of some waves' cosine and sine.</summary>
    public double[] Solve(List<int> visible)
    {
        int[] terms = TermsOf(visible);
        Vector<double> moments = Vector<double>.Build.Dense(terms.Length, i => _moments[terms[i]]);
        return GramOf(terms, terms).Cholesky().Solve(moments).ToArray();
    }

    private static int[] TermsOf(List<int> some) => [0, .. some.SelectMany(TermsOf)];

    private static int[] TermsOf(int wave) => [1 + (2 * wave), 2 + (2 * wave)];

    private bool IsVisibleBeside(List<int> visible, int wave)
    {
        int[] others = TermsOf(visible);
        int[] own = TermsOf(wave);
        Matrix<double> whole = GramOf(own, own);
        Matrix<double> shared = GramOf(others, own);
        Matrix<double> left = whole - shared.TransposeThisAndMultiply(GramOf(others, others).Cholesky().Solve(shared));

        // The smaller eigenvalue is what is left of the wave at the phase where least is.
        double least = (left.Trace() - double.Hypot(left[0, 0] - left[1, 1], 2 * left[0, 1])) / 2;
        return least > LeastOwnShare * whole.Trace() / 2 && least > LeastMeanSquare * _count;
    }

    private Matrix<double> GramOf(int[] rows, int[] columns)
    {
        double Sum(int one, int other) => _gram[(Math.Max(one, other) * _size) + Math.Min(one, other)];
        return Matrix<double>.Build.Dense(rows.Length, columns.Length, (i, j) => Sum(rows[i], columns[j]));
    }
}
