using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.State;
using FloodForecast.Formats.ModelFiles;

namespace FloodForecast.Formats.Tests.ModelFiles;

public class ModelFileTests
{
    // The number 1, and a NaN, as little-endian doubles in Base64.
    private const string One = "AAAAAAAA8D8=";
    private const string NotANumber = "AAAAAAAA+H8=";

    private static readonly string Text = ModelFile.Write(SmallModel());

    [Fact]
    public void A_model_reads_back_to_the_last_bit() => Assert.Equal(Text, ModelFile.Write(ModelFile.Read(Text)));

    [Fact]
    public void A_mutated_file_gives_a_model_or_a_cause() =>
        Gen.Int.Check(2000, seed => AssertMutationIsReadOrRefused(Text, seed));

    [Fact]
    public void A_mutated_file_of_version_1_gives_a_model_or_a_cause()
    {
        string text = Version1("kalman", One);

        Gen.Int.Check(2000, seed => AssertMutationIsReadOrRefused(text, seed));
    }

    [Theory]
    [InlineData("\"version\": 2", "\"version\": 3", "Upgrade FloodForecast")]
    [InlineData("\"version\": 1", "\"version\": 0", "damaged")]
    [InlineData("\"bed\": 0,", "", "damaged")]
    [InlineData(One, NotANumber, "damaged")]
    [InlineData("0.1,", "-0.1,", "damaged")]
    [InlineData("floodforecast-model", "other", "not a model file")]
    public void A_newer_or_damaged_file_is_refused(string from, string to, string message)
    {
        FormatException refusal = Assert.Throws<FormatException>(() => ModelFile.Read(Text.Replace(from, to)));

        Assert.Contains(message, refusal.Message);
    }

    [Theory]
    [InlineData("\"M2\"", "\"X9\"")]
    [InlineData("\"amplitude\": 1.25", "\"amplitude\": -1.25")]
    [InlineData("\"halving\": 3", "\"halving\": 0")]
    [InlineData("\"lag_hours\": 2", "\"lag_hours\": -2")]
    [InlineData("\"sea\"", "\"sea\", \"lake\"")]
    public void A_tidal_model_reads_back_unless_it_is_damaged(string from, string to)
    {
        var tide = new GaugeTide([new("M2", Amplitude: 1.25, Phase: 40)], new TideDamping(From: 1, Halving: 3));
        var sea = new BackwaterModel(LagHours: 2, new Curve([0, 1], [0, 1]), Median: 0, LargeChange: 1) { Tide = tide };
        string text = ModelFile.Write(SmallModel() with { Tide = tide, Below = ["sea"], Backwaters = [sea] });

        Assert.Equal(text, ModelFile.Write(ModelFile.Read(text)));
        Assert.Throws<FormatException>(() => ModelFile.Read(text.Replace(from, to)));
        Gen.Int.Check(300, seed => AssertMutationIsReadOrRefused(text, seed));
    }

    [Fact]
    public void The_flat_array_of_version_1_is_cut_into_the_error_models_part_and_the_bands()
    {
        // The autoregressive model had 16 numbers. The band had 14 at each anchor, and 24 leads have ten anchors.
        double[] flat = [.. Enumerable.Range(0, 16 + 140).Select(i => (double)i)];
        string text = Version1("autoregressive", Convert.ToBase64String([.. flat.SelectMany(BitConverter.GetBytes)]));

        IReadOnlyList<SavedPart> parts = ModelFile.Read(text).Learnt["autoregressive"].Parts;

        Assert.Equal(["autoregressive/learnt", "autoregressive/band/learnt"], parts.Select(part => part.Name));
        Assert.Equal([1, 1], parts.Select(part => part.Version));
        Assert.Equal(flat[..16], parts[0].Numbers.ToArray());
        Assert.Equal(flat[16..], parts[1].Numbers.ToArray());
    }

    [Theory]
    [InlineData(NotANumber)]
    [InlineData("AAAA")]
    [InlineData(null)]
    public void A_damaged_array_of_version_1_is_refused(string? numbers)
    {
        FormatException refusal = Assert.Throws<FormatException>(() => ModelFile.Read(Version1("kalman", numbers)));

        Assert.Contains("damaged", refusal.Message);
    }

    private static ReachModel SmallModel()
    {
        var line = new Curve([1, 2], [0.1, 1.0 / 3]);
        var branch = new BranchModel("upper", 0, 1.5, 8, line, line, line);
        double[] numbers = [1];
        var learnt = new SavedState([new SavedPart("kalman/band/learnt", Version: 1, numbers)]);
        return new ReachModel(
            InventedRiver.Start,
            InventedRiver.At(9),
            StepMinutes: 15,
            Leads: 24,
            "vpms",
            "town",
            [branch],
            StageRange.Around(2)
        )
        {
            Learnt = new Dictionary<string, SavedState> { ["kalman"] = learnt },
        };
    }

    private static string Version1(string errorModel, string? base64)
    {
        JsonNode file = JsonNode.Parse(Text)!;
        file["version"] = 1;
        file["model"]!["learnt"] = new JsonObject { [errorModel] = base64 };
        return file.ToJsonString();
    }

    private static void AssertMutationIsReadOrRefused(string text, int seed)
    {
        string mutated = Encoding.UTF8.GetString(Mutation.Of(Encoding.UTF8.GetBytes(text), seed));

        Exception? failure = Record.Exception(() => ModelFile.Read(mutated));

        Assert.True(failure is null or FormatException, $"{failure}");
    }
}
