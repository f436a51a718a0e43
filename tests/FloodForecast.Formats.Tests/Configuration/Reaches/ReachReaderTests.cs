using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Tests.Configuration.Reaches;

public class ReachReaderTests
{
    [Theory]
    [InlineData("", "needs a 'channel' from a survey, or a 'model'")]
    [InlineData("model: gone.json", "there is no such file")]
    public void A_reach_with_nothing_to_route_by_is_refused(string keys, string message)
    {
        string text = $$"""
            gauges: { a: {}, b: {} }
            reaches: { r: { upstream: a, downstream: b, horizon: 1h, {{keys}} } }
            """;

        Assert.Contains(message, RiverYaml.OnlyMistake(text));
    }

    [Theory]
    [InlineData("rain: [r]", "with 'rain' or 'below', it needs a 'model'")]
    [InlineData("rain: [a], model: m", "'a' is no rain gauge")]
    [InlineData("upstream: [r], model: m", "'r' is a rain gauge")]
    [InlineData("below: [r], model: m", "'r' is a rain gauge")]
    [InlineData("below: [b], model: m", "'b' is in the reach already")]
    [InlineData("upstream: [a], below: [a], model: m", "'a' is in the reach already")]
    [InlineData("rain: [r, r], model: m", "from 1 to 6 different gauges")]
    public void Each_gauge_has_one_role_that_suits_it(string keys, string message)
    {
        string text = $$"""
            gauges: { a: {}, b: {}, r: { measures: rain } }
            reaches: { to-b: { downstream: b, horizon: 1h, {{keys}} } }
            """;

        InputException refusal = Assert.ThrowsAny<InputException>(() => RiverYaml.Parse(text));

        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void A_datum_above_the_sea_needs_a_bed_above_the_sea()
    {
        const string Text = $$"""
            gauges: { a: { datum: 130 }, b: {} }
            reaches: { r: { upstream: a, downstream: b, horizon: 1h, channel: {{InventedRiver.Channel}} } }
            """;

        Assert.Contains("give its 'bed' likewise", RiverYaml.OnlyMistake(Text));
    }

    [Fact]
    public void Reaches_that_feed_each_other_are_refused()
    {
        const string Text = $$"""
            gauges: { a: {}, b: {} }
            reaches:
              r: &r { upstream: a, downstream: b, horizon: 1h, channel: {{InventedRiver.Channel}} }
              s: { <<: *r, upstream: b, downstream: a }
            """;

        Assert.Contains("in a circle", RiverYaml.OnlyMistake(Text));
    }

    [Fact]
    public void Only_what_shapes_the_state_changes_the_fingerprint()
    {
        string text = InventedRiver.Configuration();
        string renamed = text.Replace("town: {}", "town: { name: Quay, levels: { warning: 4 } }");
        string withDatum = text.Replace("town: {}", "town: { datum: 0.2 }");
        string rougher = text.Replace("0.035", "0.04");

        Assert.Equal(FingerprintOf(text), FingerprintOf(renamed));
        Assert.NotEqual(FingerprintOf(text), FingerprintOf(withDatum));
        Assert.NotEqual(FingerprintOf(text), FingerprintOf(rougher));
    }

    [Theory]
    [InlineData("", "f676e4ac00938ad92418bb18bdb793a2")]
    [InlineData("method: vpmm", "17a3795a1d237d4a7b906d20c4c8a1b9")]
    public void A_fingerprint_is_the_one_that_the_first_release_stored(string reachKeys, string stored) =>
        Assert.Equal(stored, FingerprintOf(InventedRiver.Configuration(reachKeys: reachKeys)));

    private static string FingerprintOf(string text) => RiverYaml.Parse(text).Reaches[0].Fingerprint;
}
