using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>Arithmetic on a series with one value for each row of a <see cref="Timeline"/>, and NaN in gaps.</summary>
internal static class Rows
{
    /// <summary>The vectors have a fixed width, so that every processor adds in the same order.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<Vector256<double>> left = MemoryMarshal.Cast<double, Vector256<double>>(first);
        ReadOnlySpan<Vector256<double>> right = MemoryMarshal.Cast<double, Vector256<double>>(second);
        Vector256<double> sums = Vector256<double>.Zero;
        for (int i = 0; i < left.Length; i++)
        {
            sums += left[i] * right[i];
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (int i = left.Length * Vector256<double>.Count; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    public static double Length(double[] values) => Math.Sqrt(Dot(values, values));

    /// <summary>How alike two series are, about zero, with the second taken some rows later. From −1 to 1.</summary>
    public static double Correlation(double[] first, double[] second, int lag)
    {
        double lengths = Length(first) * Length(second);
        return lengths > 0 && lag < second.Length ? Dot(second.AsSpan(lag), first) / lengths : 0;
    }

    /// <summary>The product of each two series.</summary>
    public static double[][] Products(IReadOnlyList<double[]> series)
    {
        double[][] products = [.. series.Select(_ => new double[series.Count])];
        for (int row = 0; row < series.Count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                products[row][column] = Dot(series[row], series[column]);
                products[column][row] = products[row][column];
            }
        }

        return products;
    }

    /// <summary>Bends values so that none is beyond 1, and all but the largest keep their proportions.</summary>
    /// <param name="share">The share of those that are not zero which count as ordinary.</param>
    public static double[] Clipped(double[] values, double share)
    {
        double large = Quantile(values.Where(value => value != 0).Select(Math.Abs), share);
        return Array.ConvertAll(values, value => double.IsFinite(value) && large > 0 ? Math.Tanh(value / large) : 0);
    }

    /// <summary>The value that a share of the known values lie below. It is zero if none is known.</summary>
    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        return known.Length == 0 ? 0 : ArrayStatistics.QuantileInplace(known, share);
    }

    /// <summary>The change over the span that ends at each row, or NaN if either end is unknown.</summary>
    public static double[] Changes(double[] values, int span)
    {
        var changes = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            changes[row] = row < span ? double.NaN : values[row] - values[row - span];
        }

        return changes;
    }

    /// <summary>How many rows in succession are known, up to and with each row.</summary>
    public static int[] Ages(double[] values)
    {
        int age = 0;
        return Array.ConvertAll(values, value => age = double.IsFinite(value) ? age + 1 : 0);
    }

    /// <summary>Draws a straight line across each gap, and holds the first and last values beyond the ends.</summary>
    public static double[] Bridged(double[] values)
    {
        var bridged = new double[values.Length];
        int last = -1;
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsFinite(values[row]))
            {
                bridged[row] = last < 0 ? 0 : values[last];
                continue;
            }

            double before = last < 0 ? values[row] : values[last];
            for (int between = last + 1; between <= row; between++)
            {
                bridged[between] = double.Lerp(before, values[row], (double)(between - last) / (row - last));
            }

            last = row;
        }

        return bridged;
    }

    public static double[] ZeroInGaps(double[] values) =>
        Array.ConvertAll(values, value => double.IsFinite(value) ? value : 0);

    /// <summary>The sum of each value and all before it. There must be no gap.</summary>
    public static double[] RunningSums(double[] values)
    {
        double sum = 0;
        return Array.ConvertAll(values, value => sum += value);
    }
}
