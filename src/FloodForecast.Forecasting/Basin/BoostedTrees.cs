namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// A second opinion on what the routing will miss, fitted once by calibration. The trees see the terms, and give their
/// answer, as multiples of the size of what is happening. That lets them follow a flood of another size.
/// </summary>
/// <param name="Inputs">How many numbers they are asked about.</param>
/// <param name="LeastSize">The size of a still river, which is added to its activity, m.</param>
/// <param name="Scales">At each anchor, what to multiply the sum of the trees by.</param>
/// <param name="Shares">At each anchor, their share in the correction. The regression has the rest.</param>
/// <param name="Packed">Each <see cref="PackedTree"/> in turn.</param>
internal sealed record BoostedTrees(int Inputs, double LeastSize, double[] Scales, double[] Shares, byte[] Packed)
{
    internal int Count => Packed.Length / TreeLength;

    private int TreeLength => PackedTree.Length(Scales.Length);

    public PackedTree TreeAt(int index) => new(Packed.AsSpan(index * TreeLength, TreeLength), Scales.Length);

    /// <summary>Writes their correction at each anchor, m.</summary>
    /// <param name="size">The river's activity plus <see cref="LeastSize"/>, m.</param>
    public void Predict(ReadOnlySpan<float> inputs, double size, Span<double> corrections)
    {
        corrections.Clear();
        for (int index = 0; index < Count; index++)
        {
            PackedTree tree = TreeAt(index);
            tree.AddValues(tree.LeafOf(inputs), corrections);
        }

        for (int anchor = 0; anchor < corrections.Length; anchor++)
        {
            corrections[anchor] *= Scales[anchor] * size;
        }
    }
}
