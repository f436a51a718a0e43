using MathNet.Numerics.LinearAlgebra;

namespace FloodForecast.Forecasting.Calibration.Records;

/// <summary>
/// A linear forecast of the downstream gauge's change at a few leads, which takes a moment to fit. It only says what an
/// input is worth. Each quarter of the record is forecast by a fit to the other three.
/// </summary>
internal sealed class QuickForecast
{
    private const int Parts = 4;

    /// <summary>A gain that shows in fewer parts of the record than this may be luck.</summary>
    private const int FewestPartsWithGain = 3;

    /// <summary>A long record is thinned to about this many cases.</summary>
    private const int MostCases = 8000;
    private const int FewestCases = 100;

    /// <summary>The pull of each weight toward zero, for each case.</summary>
    private const double Ridge = 1e-3;

    private readonly Dictionary<RecordColumn, int[]> _termsOf = [];
    private readonly int[] _outcomes;

    /// <summary>For each part of the record, the sums of the products of the terms and the outcomes.</summary>
    private readonly Matrix<double>[] _products;
    private readonly double _penalty;

    /// <param name="inputs">Only the times at which all of them reported are used.</param>
    public QuickForecast(RecordTable table, IReadOnlyList<RecordColumn> inputs)
    {
        List<Func<int, double>> terms = [];
        foreach (RecordColumn column in inputs.Append(table.Downstream))
        {
            _termsOf[column] = Append(terms, table.TermsOf(column));
        }

        _outcomes = Append(terms, table.Outcomes);
        double[][] cases = Cases(table.RowsWith(inputs), terms);
        if (cases.Length < FewestCases)
        {
            _products = [];
            return;
        }

        Compress(cases);
        _penalty = Ridge * cases.Length;
        _products = [.. cases.Chunk((cases.Length + Parts - 1) / Parts).Select(ProductsOf)];
    }

    /// <summary>False if the gauges seldom reported together for long enough to judge by.</summary>
    public bool CanJudge => _products.Length > 0;

    /// <summary>
    /// The persistence skill that an input adds to some others, at the lead where it adds most. It is zero or more.
    /// </summary>
    public double Gain(RecordColumn input, IEnumerable<RecordColumn> others)
    {
        int[] without = [.. others.SelectMany(column => _termsOf[column])];
        int[] with = [.. without, .. _termsOf[input]];
        return _outcomes.Max(outcome => GainAt(outcome, with, without));
    }

    private static int[] Append(List<Func<int, double>> terms, IEnumerable<Func<int, double>> more)
    {
        int first = terms.Count;
        terms.AddRange(more);
        return [.. Enumerable.Range(first, terms.Count - first)];
    }

    private static double[][] Cases(int[] rows, List<Func<int, double>> terms)
    {
        // An odd stride does not fall on the same hours of every day.
        int stride = (rows.Length / MostCases) | 1;
        IEnumerable<int> thinned = rows.Where((_, index) => index % stride == 0);
        IEnumerable<double[]> cases = thinned.Select(row => terms.Select(term => term(row)).ToArray());
        return [.. cases.Where(values => Array.TrueForAll(values, double.IsFinite))];
    }

    /// <summary>Scales each term by its usual size, and tames its extremes, or one flood would decide all.</summary>
    private static void Compress(double[][] cases)
    {
        for (int term = 0; term < cases[0].Length; term++)
        {
            double size = Math.Sqrt(cases.Average(values => values[term] * values[term]));
            foreach (double[] values in cases)
            {
                values[term] = size > 0 ? Math.Asinh(values[term] / size) : 0;
            }
        }
    }

    private static Matrix<double> ProductsOf(double[][] cases)
    {
        Matrix<double> values = Matrix<double>.Build.DenseOfRowArrays(cases);
        return values.TransposeThisAndMultiply(values);
    }

    private double GainAt(int outcome, int[] with, int[] without)
    {
        double[] gains = [.. _products.Select(part => Error(part, outcome, without) - Error(part, outcome, with))];
        double persistence = _products.Sum(part => part[outcome, outcome]);
        bool isSteady = gains.Count(gain => gain > 0) >= FewestPartsWithGain;
        return isSteady && persistence > 0 ? Math.Max(0, gains.Sum() / persistence) : 0;
    }

    /// <summary>The squared error in one part of the record, of a fit to the other parts.</summary>
    private double Error(Matrix<double> part, int outcome, int[] terms)
    {
        if (terms.Length == 0)
        {
            return part[outcome, outcome];
        }

        Matrix<double>[] rest = Array.FindAll(_products, other => !ReferenceEquals(other, part));
        Matrix<double> Among(Matrix<double> sums) =>
            Matrix<double>.Build.Dense(terms.Length, terms.Length, (i, j) => sums[terms[i], terms[j]]);
        Vector<double> Toward(Matrix<double> sums) =>
            Vector<double>.Build.Dense(terms.Length, i => sums[terms[i], outcome]);

        Matrix<double> fitted = rest.Aggregate((sum, next) => sum + next);
        Matrix<double> pull = Matrix<double>.Build.DenseDiagonal(terms.Length, _penalty);
        Vector<double> weights = (Among(fitted) + pull).Cholesky().Solve(Toward(fitted));
        return part[outcome, outcome] - (2 * weights * Toward(part)) + (weights * Among(part) * weights);
    }
}
