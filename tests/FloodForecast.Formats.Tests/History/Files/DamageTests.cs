using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Tests.History.RoundTrips;
using FloodForecast.Formats.Tests.History.Tables;

namespace FloodForecast.Formats.Tests.History.Files;

public sealed class DamageTests : HistoryTest
{
    private const int SampleBytes = 3000;

    /// <summary>All that reading one small file may allocate, whatever sizes and spans it claims.</summary>
    private const long MostBytesAllocated = 64 << 20;

    /// <summary>Far longer than any run of cases takes, so that only a reader that hangs passes it.</summary>
    private static readonly TimeSpan TakenForEndless = TimeSpan.FromMinutes(2);

    public DamageTests() => Options = Options with { Zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"] };

    [Fact]
    public Task A_damaged_table_gives_series_or_a_clear_error()
    {
        Instant[] times = [.. Enumerable.Range(0, 5).Select(hour => Instant.FromUtc(2020, 10, 25, hour, 0))];
        GaugeRecord[] gauges = [new("a", [1, 2.5, null, 1.234, 5]), new("b", [0, 1, 2, 3, 4])];

        return FuzzAsync(1500, seed => new Spelling(new Random(seed)).Save(times, gauges));
    }

    [Theory]
    [MemberData(nameof(RoundTripTests.LayoutNames), MemberType = typeof(RoundTripTests))]
    public Task A_damaged_file_in_any_layout_gives_series_or_a_clear_error(string layout) =>
        FuzzAsync(100, seed => Layouts.Write(layout, seed).Bytes);

    [Theory]
    [InlineData("formats")]
    [InlineData("formats/awkward")]
    [InlineData("formats/exports")]
    [InlineData("services/replies")]
    [InlineData("gaugings")]
    public async Task A_damaged_sample_gives_series_or_a_clear_error(string folder)
    {
        foreach (byte[] sample in Directory.GetFiles(Needs.Shared(folder)).Select(ShortenedFile))
        {
            await FuzzAsync(25, _ => sample);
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
        if (whole.Length < SampleBytes)
        {
            return whole;
        }

        if (path.EndsWith(".json", StringComparison.Ordinal) && whole.AsSpan(^2).ContainsAny("]}"u8))
        {
            return Encoding.UTF8.GetBytes(WithShortLists(JsonNode.Parse(whole))?.ToJsonString() ?? "");
        }

        int lastLineEnd = Array.LastIndexOf(whole, (byte)'\n', SampleBytes - 1);
        return whole[..(lastLineEnd > 0 ? lastLineEnd : SampleBytes)];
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

    private Task FuzzAsync(int cases, Func<int, byte[]> originalOfSeed)
    {
        Task run = Task.Run(() => Gen.Int.Check(cases, seed => AssertSurvivesDamage(originalOfSeed(seed), seed)));
        return run.WaitAsync(TakenForEndless, Needs.Cancellation);
    }

    private void AssertSurvivesDamage(byte[] original, int seed)
    {
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();

        AssertGivesSeriesOrClearError(Mutation.Of(original, seed));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocatedBefore, 0, MostBytesAllocated);
    }

    private void AssertGivesSeriesOrClearError(byte[] file)
    {
        try
        {
            IEnumerable<Reading> readings = OpenBytes(file).All.SelectMany(series => series.Values);
            Assert.All(readings, reading => Assert.True(double.IsFinite(reading.Value)));
        }
        catch (InputException refusal)
        {
            Assert.Contains(Scratch["a"], refusal.Message);
        }
    }
}
