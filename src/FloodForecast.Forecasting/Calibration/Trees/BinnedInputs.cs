namespace FloodForecast.Forecasting.Calibration.Trees;

/// <summary>
/// Each input of each case, as the bin that it falls in. The bins of an input hold about as many cases each.
/// </summary>
internal sealed class BinnedInputs
{
    public const int MostBins = 32;

    /// <param name="cases">Each case's inputs.</param>
    public BinnedInputs(float[][] cases)
    {
        int inputs = cases[0].Length;
        Thresholds = new float[inputs][];
        Bins = new byte[inputs][];
        for (int input = 0; input < inputs; input++)
        {
            float[] values = Array.ConvertAll(cases, one => one[input]);
            float[] thresholds = ThresholdsOf(values);
            Thresholds[input] = thresholds;
            Bins[input] = Array.ConvertAll(values, value => BinOf(value, thresholds));
        }
    }

    /// <summary>For each input, the top of every bin but the last.</summary>
    public float[][] Thresholds { get; }

    /// <summary>By input, and then by case.</summary>
    public byte[][] Bins { get; }

    private static float[] ThresholdsOf(float[] values)
    {
        float[] sorted = [.. values];
        Array.Sort(sorted);
        return [.. Enumerable.Range(1, MostBins - 1).Select(bin => sorted[bin * sorted.Length / MostBins]).Distinct()];
    }

    private static byte BinOf(float value, float[] thresholds)
    {
        int index = thresholds.AsSpan().BinarySearch(value);
        return (byte)(index < 0 ? ~index : index);
    }
}
