using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Calibration.Trees;

/// <summary>
/// Gradient boosting (Friedman 2001) of weighted squared error. Each tree is fitted to what those before it leave, and
/// serves every output at once, which keeps the model small and its leads in step.
/// </summary>
internal sealed class TreeBooster
{
    private const int Trees = 200;

    /// <summary>Each tree takes this share of the step that would fit its leaves best.</summary>
    private const float LearningRate = 0.1f;

    /// <summary>A leaf is pulled toward zero as by this many cases of the mean weight.</summary>
    private const float PriorCases = 50;

    // Each tree sees a share of the cases, and each question a share of the inputs, so that the trees differ.
    private const double ShareOfCases = 0.5;
    private const double ShareOfInputs = 0.25;
    private const int Seed = 1;

    private readonly Random _random = new(Seed);
    private readonly BinnedInputs _inputs;
    private readonly int _outputs;
    private readonly ResidualSum[] _residuals;

    /// <summary>For each case, its answers so far to the questions of the tree that is being grown.</summary>
    private readonly int[] _nodes;

    /// <summary>By node, and then by bin.</summary>
    private readonly ResidualSum[] _histogram = new ResidualSum[PackedTree.Leaves / 2 * BinnedInputs.MostBins];

    private TreeBooster(float[][] inputs, float[][] outputs, float[] weights)
    {
        _inputs = new BinnedInputs(inputs);
        _outputs = outputs[0].Length;
        _nodes = new int[inputs.Length];
        float meanWeight = (float)weights.Sum(weight => (double)weight) / weights.Length;
        _residuals = [.. outputs.Zip(weights, (values, weight) => Weighted(values, weight / meanWeight))];
    }

    /// <summary>Each argument has one element for each case. The same cases always give the same trees.</summary>
    /// <returns>Each <see cref="PackedTree"/> in turn.</returns>
    public static byte[] Run(float[][] inputs, float[][] outputs, float[] weights)
    {
        var booster = new TreeBooster(inputs, outputs, weights);
        int length = PackedTree.Length(booster._outputs);
        var packed = new byte[Trees * length];
        for (int index = 0; index < Trees; index++)
        {
            booster.Grow(new PackedTree(packed.AsSpan(index * length, length), booster._outputs));
        }

        return packed;
    }

    private static ResidualSum Weighted(ReadOnlySpan<float> values, float weight)
    {
        Span<float> weighted = stackalloc float[ResidualSum.MostOutputs];
        for (int output = 0; output < values.Length; output++)
        {
            weighted[output] = weight * values[output];
        }

        return new ResidualSum(weight, weighted);
    }

    private void Grow(PackedTree tree)
    {
        int[] cases = Sample(_nodes.Length, ShareOfCases);
        Array.Clear(_nodes);
        for (int question = 0; question < PackedTree.Questions; question++)
        {
            Split split = BestSplit(cases, nodes: 1 << question);
            tree.SetQuestion(question, split.Input, _inputs.Thresholds[split.Input][split.Bin]);
            byte[] bins = _inputs.Bins[split.Input];
            for (int i = 0; i < _nodes.Length; i++)
            {
                _nodes[i] = (2 * _nodes[i]) + (bins[i] > split.Bin ? 1 : 0);
            }
        }

        tree.SetValues(LeafValues());
        Subtract(tree);
    }

    private int[] Sample(int count, double share) =>
        [.. Enumerable.Range(0, count).Where(_ => _random.NextDouble() < share)];

    private Split BestSplit(int[] cases, int nodes)
    {
        Split best = default;
        foreach (int input in Sample(_inputs.Bins.Length, ShareOfInputs))
        {
            FillHistogram(_inputs.Bins[input], cases, nodes);
            for (int bin = 0; bin < _inputs.Thresholds[input].Length; bin++)
            {
                double gain = GainOfSplitAbove(bin, nodes);
                best = gain > best.Gain ? new Split(input, bin, gain) : best;
            }
        }

        return best;
    }

    /// <summary>Each bin is left with the sum of its own cases and those of all the bins below it.</summary>
    private void FillHistogram(byte[] bins, int[] cases, int nodes)
    {
        Span<ResidualSum> histogram = _histogram.AsSpan(0, nodes * BinnedInputs.MostBins);
        histogram.Clear();
        foreach (int i in cases)
        {
            histogram[(_nodes[i] * BinnedInputs.MostBins) + bins[i]].Add(_residuals[i]);
        }

        for (int cell = 0; cell < histogram.Length; cell++)
        {
            if (cell % BinnedInputs.MostBins > 0)
            {
                histogram[cell].Add(histogram[cell - 1]);
            }
        }
    }

    private double GainOfSplitAbove(int bin, int nodes)
    {
        double gain = 0;
        for (int node = 0; node < nodes; node++)
        {
            ref ResidualSum below = ref _histogram[(node * BinnedInputs.MostBins) + bin];
            ResidualSum above = _histogram[((node + 1) * BinnedInputs.MostBins) - 1];
            above.Add(below, factor: -1);
            gain += below.Gain(PriorCases) + above.Gain(PriorCases);
        }

        return gain;
    }

    /// <summary>By leaf and then by output.</summary>
    private float[] LeafValues()
    {
        var sums = new ResidualSum[PackedTree.Leaves];
        for (int i = 0; i < _nodes.Length; i++)
        {
            sums[_nodes[i]].Add(_residuals[i]);
        }

        IEnumerable<float> ValuesOf(ResidualSum sum) =>
            Enumerable.Range(0, _outputs).Select(output => LearningRate * sum[output] / (sum.Weight + PriorCases));
        return [.. sums.SelectMany(ValuesOf)];
    }

    /// <summary>It takes the values as they were rounded, so that later trees make up for the rounding.</summary>
    private void Subtract(PackedTree tree)
    {
        var leaves = new ResidualSum[PackedTree.Leaves];
        Span<float> values = stackalloc float[ResidualSum.MostOutputs];
        for (int leaf = 0; leaf < leaves.Length; leaf++)
        {
            for (int output = 0; output < _outputs; output++)
            {
                values[output] = tree.ValueAt(leaf, output);
            }

            leaves[leaf] = new ResidualSum(weight: 0, values);
        }

        for (int i = 0; i < _nodes.Length; i++)
        {
            _residuals[i].Add(leaves[_nodes[i]], factor: -_residuals[i].Weight);
        }
    }

    /// <summary>A question: whether an input falls above a bin.</summary>
    private readonly record struct Split(int Input, int Bin, double Gain);
}
