using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FloodForecast.Cli.Output;

namespace FloodForecast.Cli.Tests.Commands;

/// <summary>The saved messages in <c>formats/awkward</c>, against the values in its <c>cases.csv</c>.</summary>
public sealed partial class ListenCommandTests : IDisposable
{
    /// <summary>The cases with no rows, and what must be said of each.</summary>
    private static readonly Dictionary<string, string> Unusable = new()
    {
        ["mqtt-dragino-20mm.msg"] = "at 2026-03-14T00:00:00Z, range",
        ["mqtt-line-protocol.msg"] = "not read: it is InfluxDB's line protocol",
        ["mqtt-sparkplug.msg"] = "not read: it is Sparkplug B, a binary format",
    };

    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Each_awkward_message_gives_its_values_with_no_setting_added()
    {
        string[][] cases =
        [
            .. File.ReadLines(Awkward("cases.csv"))
                .Select(line => line.Split(','))
                .Where(cells => cells[0].EndsWith(".msg", StringComparison.Ordinal)),
        ];

        Assert.Equal(14, cases.Length);
        await Assert.AllAsync(cases, async cells =>
        {
            string[] flags = cells[1].Split(' ');
            Outcome outcome = await ListenAsync(Awkward(flags[1]), Awkward(cells[0]), topic: flags[^1]);
            Match[] rows = [.. UsedReading().Matches(outcome.Out).OrderBy(row => row.Groups["time"].Value)];
            if (cells[2] == "")
            {
                Assert.Empty(rows);
                Assert.Contains(Unusable[cells[0]], outcome.Out);
                return;
            }

            Assert.Equal((0, int.Parse(cells[2], CultureInfo.InvariantCulture)), (outcome.Status, rows.Length));
            Assert.Equal((cells[3], cells[4]), (rows[0].Groups["time"].Value, rows[0].Groups["value"].Value));
            Assert.Equal((cells[5], cells[6]), (rows[^1].Groups["time"].Value, rows[^1].Groups["value"].Value));
        });
    }

    [Fact]
    public async Task Line_protocol_is_read_with_the_settings_that_its_refusal_names()
    {
        const string Yaml = "gauges:\n  alder: { topic: lp, payload: { format: line-protocol, value: level } }";

        Outcome outcome = await ListenAsync(_scratch.Write("a.yaml", Yaml), Awkward("mqtt-line-protocol.msg"), "lp");

        Assert.EndsWith("\n  gauge alder: 1.25 m at 2026-03-14T00:00:00Z, ok\n", outcome.Out);
    }

    [Fact]
    public async Task What_a_gateways_message_leaves_unused_is_shown()
    {
        const string Case = "mqtt-quality-false";

        Outcome outcome = await ListenAsync(Awkward($"{Case}.yaml"), Awkward($"{Case}.msg"), "iotgateway");

        Assert.Contains("not used: the sender says that alder's 0.4 m of 2026-03-14T00:15:00Z is bad", outcome.Out);
        Assert.Contains("note: no gauge's 'device' is among 'Weir.Batt', 'Weir.Mode'", outcome.Out);
    }

    [Fact]
    public async Task A_message_that_a_shell_saved_as_UTF_16_is_read()
    {
        File.WriteAllText(_scratch["a.msg"], """{"time":1773446400,"stage":1.25}""", Encoding.Unicode);

        Outcome outcome = await ListenAsync(
            _scratch.Write("a.yaml", "gauges: { a: { topic: a } }"),
            _scratch["a.msg"],
            "a"
        );

        Assert.Contains("gauge a: 1.25 m at 2026-03-14T00:00:00Z, ok", outcome.Out);
    }

    public void Dispose() => _scratch.Dispose();

    private static string Awkward(string file) => Needs.Shared($"formats/awkward/{file}");

    private static async Task<Outcome> ListenAsync(string configuration, string message, string topic)
    {
        using StringWriter output = new() { NewLine = "\n" };
        using StringWriter error = new();
        var terminal = new Terminal(output, error, new ClockAfterEveryCase());
        string[] arguments = ["listen", configuration, "--file", message, "--topic", topic];
        int status = await Tool.RunAsync(arguments, terminal, Needs.Cancellation);
        return new Outcome(status, output.ToString(), error.ToString());
    }

    [GeneratedRegex(@"^  gauge alder: (?<value>\S+) m at (?<time>\S+), ok$", RegexOptions.Multiline)]
    private static partial Regex UsedReading();

    private sealed class ClockAfterEveryCase : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => new(2026, 11, 1, 0, 0, 0, TimeSpan.Zero);
    }
}
