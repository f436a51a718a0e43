namespace FloodForecast.Hydraulics;

/// <summary>Straight lines through points whose x strictly increase.</summary>
internal static class PiecewiseLinear
{
    /// <summary>The value at <paramref name="at"/>, level beyond both ends.</summary>
    public static double Clamped(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double at) =>
        Extended(x, y, Math.Clamp(at, x[0], x[^1]));

    /// <summary>The value at <paramref name="at"/>, with the end segments continued.</summary>
    public static double Extended(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double at)
    {
        if (x.Length == 1)
        {
            return y[0];
        }

        int i = Segment(x, at);
        return y[i] + ((y[i + 1] - y[i]) * (at - x[i]) / (x[i + 1] - x[i]));
    }

    /// <summary>The index of the point that starts the segment which holds <paramref name="at"/>, or the nearest one.</summary>
    public static int Segment(ReadOnlySpan<double> x, double at)
    {
        int low = 0;
        int high = x.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            if (x[middle] <= at)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    public static bool Increases(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]) || (i > 0 && values[i] <= values[i - 1]))
            {
                return false;
            }
        }

        return true;
    }
}
