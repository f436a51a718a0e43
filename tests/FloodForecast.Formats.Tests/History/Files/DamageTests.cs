using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Tests.History.Tables;

namespace FloodForecast.Formats.Tests.History.Files;

public sealed class DamageTests : HistoryTest
{
    private const int SampleBytes = 3000;

    public DamageTests() => Options = Options with { Zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"] };

    [Fact]
    public void A_damaged_table_gives_series_or_a_clear_error()
    {
        Instant[] times = [.. Enumerable.Range(0, 5).Select(hour => Instant.FromUtc(2020, 10, 25, hour, 0))];
        GaugeRecord[] gauges = [new("a", [1, 2.5, null, 1.234, 5]), new("b", [0, 1, 2, 3, 4])];

        Gen.Int.Check(1500, seed => AssertSurvivesDamage(new Spelling(new Random(seed)).Save(times, gauges), seed));
    }

    [Fact]
    public void A_damaged_sample_gives_series_or_a_clear_error()
    {
        string[] paths =
        [
            .. Directory.GetFiles(Needs.Shared("formats")),
            Needs.Shared("gaugings/site_07289000_fm_NWIS.txt"),
        ];
        foreach (byte[] sample in paths.Select(ShortenedFile))
        {
            Gen.Int.Check(100, seed => AssertSurvivesDamage(sample, seed));
        }
    }

    [Fact]
    public void XML_resolves_no_outside_entity()
    {
        string secret = Scratch.Write("secret", "hidden");
        string xml = $"""
            <!DOCTYPE a [<!ENTITY e SYSTEM '{new Uri(secret)}'>]>
            <TimeSeries><series>
              <header><locationId>&e;</locationId></header>
              <event date='2020-01-01' time='00:00:00' value='1'/>
            </series></TimeSeries>
            """;

        Assert.Contains("DTD, which is never followed", Refusal(() => Read(xml)));
    }

    [Theory]
    [InlineData("", "[", "nests deeper than 32")]
    [InlineData("<TimeSeries>", "<a>", "nests deeper than 32")]
    [InlineData("time,a\n", "1,", "a line is longer")]
    public void What_passes_a_limit_is_refused(string start, string repeated, string cause)
    {
        string text = start + string.Concat(Enumerable.Repeat(repeated, 1_000_000));

        Assert.Contains(cause, Refusal(() => Read(text)));
    }

    /// <summary>Cuts a file down in a way that leaves it valid.</summary>
    private static byte[] ShortenedFile(string path)
    {
        byte[] whole = File.ReadAllBytes(path);
        if (path.EndsWith(".json", StringComparison.Ordinal))
        {
            return Encoding.UTF8.GetBytes(WithShortLists(JsonNode.Parse(whole))?.ToJsonString() ?? "");
        }

        return whole.Length < SampleBytes ? whole : whole[..Array.LastIndexOf(whole, (byte)'\n', SampleBytes - 1)];
    }

    private static JsonNode? WithShortLists(JsonNode? node) =>
        node switch
        {
            JsonArray list => new JsonArray([.. list.Take(3).Select(WithShortLists)]),
            JsonObject item => new JsonObject(
                item.ToDictionary(member => member.Key, member => WithShortLists(member.Value))
            ),
            _ => node?.DeepClone(),
        };

    private void AssertSurvivesDamage(byte[] original, int seed)
    {
        try
        {
            IEnumerable<Reading> readings = OpenBytes(Mutation.Of(original, seed))
                .All.SelectMany(series => series.Values);
            Assert.All(readings, reading => Assert.True(double.IsFinite(reading.Value)));
        }
        catch (InputException refusal)
        {
            Assert.Contains(Scratch["a"], refusal.Message);
        }
    }
}
