using System.Text.Json.Nodes;

namespace FloodForecast.Cli.Tests.Commands.Replaying;

public sealed class ReplayCommandTests : IDisposable
{
    private const int LeadsInForecast = 24;

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("", 41, "2020-01-01T00:00:00Z")]
    [InlineData("--from 2020-01-01T02:10:00Z --every 1h", 8, "2020-01-01T03:00:00Z")]
    public async Task It_writes_a_full_forecast_for_every_step_asked_for(string flags, int forecasts, string first)
    {
        Outcome outcome = await ReplayAsync(
            InventedRiver.Configuration(),
            InventedRiver.Csv(10),
            $"--output - {flags}"
        );

        Dictionary<string, string>[] rows = Plain.Table(outcome.Out);
        Assert.StartsWith(
            "reach,issued,time,stage_m,stage_q05_m,stage_q95_m,discharge_m3s,discharge_q05_m3s,discharge_q95_m3s\n",
            outcome.Out
        );
        Assert.Equal(forecasts * LeadsInForecast, rows.Length);
        Assert.Equal(first, rows[0]["issued"]);
        Assert.Equal("2020-01-01T10:00:00Z", rows[^1]["issued"]);
        Assert.Equal("2020-01-01T16:00:00Z", rows[^1]["time"]);
    }

    [Fact]
    public async Task A_reach_above_lengthens_the_lead_and_a_schedule_lengthens_it_more()
    {
        (string, Func<double, double>) source = ("source", InventedRiver.Source);
        (string, Func<double, double>) upper = ("upper", InventedRiver.Upper);
        (string, Func<double, double>) town = ("town", hours => InventedRiver.Upper(hours - 6));
        string chain = InventedRiver.Csv(200, source, upper, town);

        double alone = await ErrorAt12HoursAsync(InventedRiver.Csv(200, upper, town));
        double fed = await ErrorAt12HoursAsync(chain);
        double scheduled = await ErrorAt12HoursAsync(chain, "--scheduled upper");

        Assert.InRange(fed, 0, 0.8 * alone);
        Assert.InRange(scheduled, 0, 0.8 * fed);
    }

    [Fact]
    public async Task The_report_stands_alone_and_a_gauges_name_stays_text_in_it()
    {
        string configuration = InventedRiver
            .Configuration()
            .Replace("town: {}", "town: { name: '<script>x</script>' }");

        Outcome outcome = await ReplayAsync(configuration, InventedRiver.Csv(300), $"--report {_scratch["a.html"]}");

        string page = File.ReadAllText(_scratch["a.html"]);
        Assert.Contains("Each flood", outcome.Out);
        Assert.All(
            ["&lt;script&gt;x", "The forecast is useful", "its 90% band", "plain routing", "travel time, hours"],
            text => Assert.Contains(text, page)
        );
        Assert.DoesNotMatch("<script|https?:|src=", page);
    }

    [Fact]
    public async Task The_text_the_JSON_and_the_report_each_show_rising_high_water_apart()
    {
        string record = InventedRiver.Csv(300);

        Outcome text = await ReplayAsync(InventedRiver.Configuration(), record, $"--report {_scratch["a.html"]}");
        Outcome json = await ReplayAsync(InventedRiver.Configuration(), record, "--json");

        JsonNode lead = JsonNode.Parse(json.Out)!["reaches"]![0]!["leads"]![3]!;
        int high = (int)lead["high_water"]!["count"]!;
        Assert.InRange((int)lead["rising_high_water"]!["count"]!, high / 3, 2 * high / 3);
        Assert.InRange((int)lead["high_and_rising_at_issue"]!["count"]!, high / 3, 2 * high / 3);
        foreach (string heading in new[] { "In rising high water", "High and rising at issue" })
        {
            Assert.Contains($"\n{heading}.", text.Out);
            Assert.Contains($"<h3>{heading}</h3>", File.ReadAllText(_scratch["a.html"]));
        }
    }

    public void Dispose() => _scratch.Dispose();

    private Task<Outcome> ReplayAsync(string configuration, string record, string flags) =>
        Outcome.SuccessAsync(
            $"replay {_scratch.Write("a.yaml", configuration)} {_scratch.Write("a.csv", record)} {flags}"
        );

    private async Task<double> ErrorAt12HoursAsync(string record, string flags = "")
    {
        // The adaptive model would learn this regular river's future by heart.
        string configuration = InventedRiver.ChainConfiguration().Replace("adaptive", "autoregressive");

        Outcome outcome = await ReplayAsync(configuration, record, $"--json {flags}");

        JsonNode leads = JsonNode.Parse(outcome.Out)!["reaches"]![0]!["leads"]!;
        return (double)leads[47]!["overall"]!["rmse_m"]!;
    }
}
