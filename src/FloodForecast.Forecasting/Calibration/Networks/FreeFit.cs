using MathNet.Numerics.LinearAlgebra;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>Ordinary least squares on any choice of some groups of terms. A factor may be negative.</summary>
internal sealed class FreeFit
{
    /// <summary>Keeps terms that are nearly equal from making the equations singular.</summary>
    private const double Ridge = 1e-5;

    private readonly List<double[]> _terms;
    private readonly double[][] _products;
    private readonly double[] _moments;

    /// <param name="target">It has a length of 1, and no term is longer.</param>
    public FreeFit(double[] target, params double[][][] groups)
    {
        _terms = [.. groups.SelectMany(group => group)];
        _products = Rows.Products(_terms);
        _moments = [.. _terms.Select(term => Rows.Dot(term, target))];
    }

    /// <summary>The logarithm of how many times less is unexplained once a group is added to some others.</summary>
    public double Gain(double[][] added, params double[][][] known) =>
        Math.Log(Unexplained(known) / Unexplained([added, .. known]));

    private double Unexplained(double[][][] groups)
    {
        int[] terms = [.. groups.SelectMany(group => group).Select(term => _terms.IndexOf(term))];
        double ProductOf(int row, int column) => _products[terms[row]][terms[column]] + (row == column ? Ridge : 0);
        Matrix<double> products = Matrix<double>.Build.Dense(terms.Length, terms.Length, ProductOf);
        Vector<double> moments = Vector<double>.Build.Dense(terms.Length, row => _moments[terms[row]]);
        return Math.Max(Ridge, 1 - (moments * products.Cholesky().Solve(moments)));
    }
}
