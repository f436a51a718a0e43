using System.Text;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Formats.Tests.Telemetry;

public class MessageKindsTests
{
    private const string Topic = "a";
    private const int DamagedCopies = 120;

    /// <summary>All that decoding allocates, kept or not, for each byte of a message.</summary>
    private const int MostBytesEachByte = 1500;

    private const int MostBytesBesides = 2 << 20;

    private static readonly Instant Now = Instant.FromUtc(2026, 3, 14, 12, 0);

    [Theory]
    [MemberData(nameof(MessageKinds.Read), MemberType = typeof(MessageKinds))]
    public void A_message_gives_its_readings(string keys, string payload, string readings)
    {
        DecodedMessage message = Decode(BoardOf(keys), BytesOf(payload));

        Assert.Null(message.Fault);
        Assert.Empty(message.Doubts);
        Assert.Equal(readings, string.Join(", ", message.Readings.Select(Describe).Order()));
    }

    [Theory]
    [MemberData(nameof(MessageKinds.Noted), MemberType = typeof(MessageKinds))]
    public void What_is_left_unused_is_named_with_its_setting(string keys, string payload, string note)
    {
        DecodedMessage message = Decode(BoardOf(keys), BytesOf(payload));

        Assert.Null(message.Fault);
        Assert.Single(message.Readings);
        Assert.Contains(note, Assert.Single(message.Notes));
    }

    [Theory]
    [MemberData(nameof(MessageKinds.Doubted), MemberType = typeof(MessageKinds))]
    public void A_member_that_may_be_about_something_else_is_named(
        string keys,
        string members,
        string reading,
        string note
    )
    {
        DecodedMessage message = Decode(BoardOf(keys), BytesOf($$"""{"time":@0,{{members}}}"""));

        Assert.Equal($"00:00 {reading}", Describe(Assert.Single(message.Readings)));
        Assert.Contains(note, Assert.Single(message.Notes));
    }

    [Theory]
    [MemberData(nameof(MessageKinds.Refused), MemberType = typeof(MessageKinds))]
    public void A_refusal_names_its_cause(string keys, string payload, string cause)
    {
        DecodedMessage message = Decode(BoardOf(keys), BytesOf(payload));

        Assert.Empty(message.Readings);
        Assert.Contains(cause, message.Fault);
    }

    [Theory]
    [InlineData("1F8B0800", "compressed")]
    [InlineData("A1617602", "binary")]
    [InlineData("7B0022007300", "UTF-16")]
    public void Bytes_that_are_no_text_are_named(string hex, string kind) =>
        Assert.Contains(kind, Decode(BoardOf(""), Convert.FromHexString(hex)).Fault);

    [Theory]
    [InlineData("good: 192", "needs 'quality'")]
    [InlineData("quality: q, good: []", "at least one")]
    [InlineData("time: [a, b, c]", "a list of two")]
    [InlineData("format: csv, history: log", "unknown key 'history'")]
    [InlineData("format: line-protocol", "'value' is missing")]
    [InlineData("history: { value: h }", "'items' is missing")]
    [InlineData("missing: low", "not a number")]
    public void A_setting_that_cannot_work_is_a_mistake(string keys, string mistake) =>
        Assert.Contains(mistake, Assert.Throws<InputException>(() => BoardOf($"payload: {{ {keys} }}")).Message);

    [Fact]
    public void Gauges_may_share_a_message_that_has_their_devices_as_keys()
    {
        const string Yaml = """
            gauges:
              upper: { topic: a, device: A, payload: { items: '*[*]' } }
              town: { topic: a, device: B, payload: { items: '*[*]' } }
            """;
        byte[] payload = BytesOf("""{"A":[{"ts":@0,"stage":1}],"B":[{"ts":@0,"stage":2}]}""");

        DecodedMessage message = Decode(new ConfigurationFile("a.yaml").Parse(Yaml).Switchboard, payload);

        Assert.Equal(
            [("upper", 1.0), ("town", 2.0)],
            message.Readings.Select(one => (one.Gauge.Id, one.Reading.Reading.Value))
        );
    }

    [Fact]
    public void Any_damage_gives_readings_or_a_fault_in_little_memory()
    {
        var others = SwitchboardTests.Messages.Select(row => (Keys: row.Data.Item1, Payload: row.Data.Item3));
        var kinds = MessageKinds
            .Read.Concat(MessageKinds.Noted)
            .Concat(MessageKinds.Refused)
            .Select(row => (Keys: row.Data.Item1, Payload: row.Data.Item2))
            .Concat(others.Where(other => !other.Keys.Contains("topic", StringComparison.Ordinal)));

        foreach ((int index, (string keys, string payload)) in kinds.Index())
        {
            Switchboard board = BoardOf(keys);
            for (int copy = 0; copy < DamagedCopies; copy++)
            {
                AssertIsMet(board, Mutation.Of(BytesOf(payload), seed: (index * DamagedCopies) + copy));
            }
        }
    }

    /// <summary>Each has one long part that many items share, or very many items that fail.</summary>
    [Theory]
    [InlineData("format: senml", """[{"bn":"LONG","v":1},ITEMS]""", """{"n":"a","v":1}""")]
    [InlineData("items: r, device: id", """{"id":"LONG","r":[ITEMS]}""", """{"time":@0,"stage":1}""")]
    [InlineData("items: '*[*]'", """{"LONG":[ITEMS]}""", """{"time":@0,"stage":1}""")]
    [InlineData("items: r, device: id", """{"time":"LONG","r":[ITEMS]}""", """{"id":"town","stage":1}""")]
    [InlineData("value: stage", """{"LONG":[ITEMS]}""", """{"time":@0,"stage":1}""")]
    [InlineData("value: stage", """{"DATALOG":"LONG,ITEMS"}""", "[a]")]
    [InlineData("format: csv", "LONG,ITEMS", "\n1")]
    [InlineData("format: line-protocol, value: h", "LONG,ITEMS", "a=1")]
    public void A_large_message_costs_memory_in_proportion(string keys, string frame, string item)
    {
        string items = string.Join(',', Enumerable.Repeat(item, 2000));

        AssertIsMet(
            BoardOf($"payload: {{ {keys} }}"),
            BytesOf(frame.Replace("LONG", new string('x', 100_000)).Replace("ITEMS", items))
        );
    }

    [Fact]
    public void A_flood_of_rubbish_is_given_up_on_and_what_came_before_it_is_kept()
    {
        string rubbish = string.Join(',', Enumerable.Repeat("1", 6000));

        DecodedMessage message = Decode(BoardOf(""), BytesOf($$"""[{"time":@0,"stage":1},{{rubbish}}]"""));

        Assert.Single(message.Readings);
        Assert.EndsWith("the rest was not tried", message.Fault);
    }

    private static void AssertIsMet(Switchboard board, byte[] payload)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        DecodedMessage message = Decode(board, payload);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.True(message.Readings.Count > 0 || message.Fault?.Length > 0);
        Assert.All(message.Readings, one => Assert.True(double.IsFinite(one.Reading.Reading.Value)));
        Assert.InRange(allocated, 0, MostBytesBesides + ((long)MostBytesEachByte * payload.Length));
    }

    private static string Describe((Gauge Gauge, FlaggedReading Reading) one)
    {
        (Reading reading, ReadingFlag flag) = one.Reading;
        double value = one.Gauge.HasDischargeAlone ? EquivalentStage.Reported(reading.Value) : reading.Value;
        Assert.Equal(Now.InUtc().Date, reading.Time.InUtc().Date);
        return $"{reading.Time:HH:mm} {value:0.###} {flag.Name()}";
    }

    private static byte[] BytesOf(string payload) =>
        Encoding.UTF8.GetBytes(payload.Replace("@0", "1773446400").Replace("@1", "1773447300"));

    private static Switchboard BoardOf(string keys) =>
        new ConfigurationFile("a.yaml").Parse($"gauges:\n  town: {{ topic: {Topic}, {keys} }}").Switchboard;

    private static DecodedMessage Decode(Switchboard board, byte[] payload) =>
        Assert.IsType<DecodedMessage>(board.Decode(Topic, payload, Now, mayBeOld: false));
}
