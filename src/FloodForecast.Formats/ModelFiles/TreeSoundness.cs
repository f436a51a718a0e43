using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.ModelFiles;

/// <summary>The part of <see cref="ModelSoundness"/> that checks a model's boosted trees.</summary>
internal static class TreeSoundness
{
    public static bool IsSound(BoostedTrees? trees)
    {
        if (trees is not { LeastSize: > 0 } || trees.Shares.Length != trees.Scales.Length)
        {
            return false;
        }

        bool hasWholeTrees = trees.Packed.Length % PackedTree.Length(trees.Scales.Length) == 0;
        bool hasSoundShares = trees.Shares.All(share => share is >= 0 and <= 1);
        bool IsSoundAt(int index) => IsSound(trees.TreeAt(index), trees.Inputs);
        return hasWholeTrees && hasSoundShares && Enumerable.Range(0, trees.Count).All(IsSoundAt);
    }

    private static bool IsSound(PackedTree tree, int inputs)
    {
        for (int question = 0; question < PackedTree.Questions; question++)
        {
            if (tree.InputOf(question) >= inputs)
            {
                return false;
            }
        }

        // A leaf is a small step toward an outcome that is itself a few units.
        return tree.Unit is >= 0 and < 1;
    }
}
