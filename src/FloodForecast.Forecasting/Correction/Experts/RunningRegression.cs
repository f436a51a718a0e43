using FloodForecast.Forecasting.State;
using static FloodForecast.Hydraulics.VectorSums;

namespace FloodForecast.Forecasting.Correction.Experts;

/// <summary>
/// Weighted least squares for several outcomes on the same terms, kept as sums so as to go on learning.
/// </summary>
internal sealed class RunningRegression(int terms, int outcomes)
{
    /// <summary>A term that has hardly varied is shrunk as if it had this share of the terms' mean square.</summary>
    private const double QuietTermShare = 1e-3;

    /// <summary>Keeps the equations solvable before there are any samples.</summary>
    private const double LeastRidge = 1e-9;

    /// <summary>The sums of the terms' products with each other: the lower triangle, row by row.</summary>
    private readonly double[] _gram = new double[RowStart(terms)];

    /// <summary>The sums of each outcome's products with the terms.</summary>
    private readonly double[] _moments = new double[outcomes * terms];

    private double _samples;

    public double Samples => _samples;

    public void Add(ReadOnlySpan<float> termValues, ReadOnlySpan<double> outcomeValues, double weight)
    {
        Span<double> values = stackalloc double[terms];
        Span<double> weighted = stackalloc double[terms];
        for (int i = 0; i < terms; i++)
        {
            values[i] = termValues[i];
            weighted[i] = weight * termValues[i];
            AddMultiple(_gram.AsSpan(RowStart(i), i + 1), values, weighted[i]);
        }

        for (int outcome = 0; outcome < outcomes; outcome++)
        {
            AddMultiple(_moments.AsSpan(outcome * terms, terms), weighted, outcomeValues[outcome]);
        }

        _samples++;
    }

    /// <param name="retention">The share of the evidence so far that is kept, from 0 to 1.</param>
    public void Forget(double retention)
    {
        Scale(_gram, retention);
        Scale(_moments, retention);
        _samples *= retention;
    }

    /// <summary>The coefficients, by outcome and then by term.</summary>
    /// <param name="priorSamples">Each is pulled toward zero as by this many typical samples.</param>
    public double[] Solve(double priorSamples)
    {
        double[] factor = ShrunkGram(priorSamples);
        Factorise(factor);
        double[] byTerm = Transposed(_moments, columns: terms);
        Substitute(factor, byTerm);
        return Transposed(byTerm, columns: outcomes);
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(_gram);
        codec.Transfer(_moments);
        codec.Transfer(ref _samples);
    }

    private static int RowStart(int row) => row * (row + 1) / 2;

    private static void Scale(double[] sums, double factor)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] *= factor;
        }
    }

    private static void Divide(Span<double> values, double divisor)
    {
        foreach (ref double value in values)
        {
            value /= divisor;
        }
    }

    private static double[] Transposed(double[] matrix, int columns)
    {
        int rows = matrix.Length / columns;
        var transposed = new double[matrix.Length];
        for (int i = 0; i < matrix.Length; i++)
        {
            transposed[(i % columns * rows) + (i / columns)] = matrix[i];
        }

        return transposed;
    }

    private double SumOfSquares(int term) => _gram[RowStart(term) + term];

    /// <summary>The lower triangle, with a ridge on its diagonal.</summary>
    private double[] ShrunkGram(double priorSamples)
    {
        double floor = QuietTermShare * Enumerable.Range(0, terms).Average(SumOfSquares);
        double[] triangle = [.. _gram];
        for (int i = 0; i < terms; i++)
        {
            double ridge = priorSamples * (SumOfSquares(i) + floor) / Math.Max(_samples, 1);
            triangle[RowStart(i) + i] += ridge + LeastRidge;
        }

        return triangle;
    }

    /// <summary>
    /// Cholesky's factor, in place. The library's is several times slower, and this is done all the time.
    /// </summary>
    private void Factorise(double[] triangle)
    {
        Span<double> column = stackalloc double[terms];
        for (int k = 0; k < terms; k++)
        {
            double pivot = Math.Sqrt(Math.Max(LeastRidge, triangle[RowStart(k) + k]));
            triangle[RowStart(k) + k] = pivot;
            for (int i = k + 1; i < terms; i++)
            {
                column[i] = triangle[RowStart(i) + k] / pivot;
                triangle[RowStart(i) + k] = column[i];
                AddMultiple(triangle.AsSpan(RowStart(i) + k + 1, i - k), column[(k + 1)..], -column[i]);
            }
        }
    }

    /// <summary>Turns the moments into coefficients: forward through the factor, and then back.</summary>
    /// <param name="values">By term and then by outcome, so that all the outcomes are worked on at once.</param>
    private void Substitute(double[] factor, double[] values)
    {
        Span<double> Of(int term) => values.AsSpan(term * outcomes, outcomes);

        for (int i = 0; i < terms; i++)
        {
            for (int j = 0; j < i; j++)
            {
                AddMultiple(Of(i), Of(j), -factor[RowStart(i) + j]);
            }

            Divide(Of(i), factor[RowStart(i) + i]);
        }

        for (int i = terms - 1; i >= 0; i--)
        {
            Divide(Of(i), factor[RowStart(i) + i]);
            for (int j = 0; j < i; j++)
            {
                AddMultiple(Of(j), Of(i), -factor[RowStart(i) + j]);
            }
        }
    }
}
