using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.ModelFiles;

namespace FloodForecast.Formats.Tests.ModelFiles;

public class RainModelFileTests
{
    private const int Inputs = 5;

    private static ReachModel Model => InventedValley.Headwater.Model!;

    [Fact]
    public void Runoff_and_trees_read_back_to_the_last_bit()
    {
        ReachModel written = WithTrees(OneTree(askedInput: 4));

        ReachModel read = ModelFile.Read(ModelFile.Write(written));

        Assert.Equal(written.Runoff!.Updated.Catchment, read.Runoff!.Updated.Catchment);
        Assert.Equal(written.Trees["adaptive"].Packed, read.Trees["adaptive"].Packed);
        Assert.Equal(ModelFile.Write(written), ModelFile.Write(read));
    }

    [Fact]
    public void Runoff_or_trees_that_could_not_run_are_refused()
    {
        FittedRunoff runoff = Model.Runoff!;
        BoostedTrees trees = OneTree(askedInput: 0);
        ReachModel[] damaged =
        [
            Model with
            {
                Runoff = null,
            },
            Model with
            {
                Rain = ["hill"],
            },
            Model with
            {
                Runoff = runoff with { ResponseHours = 0 },
            },
            Model with
            {
                Runoff = runoff with { Free = runoff.Free with { UnitRise = 0 } },
            },
            WithTrees(OneTree(askedInput: Inputs)),
            WithTrees(trees with { Packed = trees.Packed[1..] }),
            WithTrees(trees with { Shares = [2] }),
        ];

        Assert.All(damaged, model => Assert.Throws<FormatException>(() => ModelFile.Read(ModelFile.Write(model))));
    }

    private static ReachModel WithTrees(BoostedTrees trees) =>
        Model with
        {
            Trees = new Dictionary<string, BoostedTrees> { ["adaptive"] = trees },
        };

    private static BoostedTrees OneTree(int askedInput)
    {
        var trees = new BoostedTrees(
            Inputs,
            LeastSize: 0.1,
            Scales: [1],
            Shares: [0.5],
            new byte[PackedTree.Length(1)]
        );
        trees.TreeAt(0).SetQuestion(question: 0, askedInput, threshold: 0.25f);
        return trees;
    }
}
