using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FloodForecast.EndToEnd.Tests.Rigging;

namespace FloodForecast.EndToEnd.Tests.Delivery;

/// <summary>A flood goes down a reach that has discharge alone at both ends, and every output is searched.</summary>
public partial class DischargeAloneTests
{
    /// <summary>The record ends now, with the town above its level and still rising.</summary>
    private const double RecordHours = 402;
    private const double LiveHours = 10;

    private static readonly string[] Routes =
    [
        "/",
        "/g/town",
        "/g/upper",
        "/alerts",
        "/metrics",
        "/cap/feed.atom",
        "/api/v1/status",
        "/api/v1/alerts",
        "/api/v1/gauges/town/readings",
        "/api/v1/gauges/town/staff-readings",
        "/api/v1/reaches/upper-town/forecast",
    ];

    private readonly Instant _end = Instant.FromUnixTimeSeconds(
        TimeProvider.System.GetUtcNow().ToUnixTimeSeconds() / 900 * 900
    );

    private readonly Dictionary<string, string> _outputs = [];

    [Fact]
    public async Task No_output_shows_the_stage_that_stands_in_for_a_discharge()
    {
        using Server influx = await Server.InfluxAsync();
        await using WebServer receiver = await new WebServer().StartAsync();
        using Site site = new Site().Configure(River(influx, receiver));
        string record = site.Files.Write("record.csv", Csv(RecordHours / 2, RecordHours));
        await RunOfflineAsync(site, record);
        await site.RunAsync("import", site.Files.Write("past.csv", Csv(RecordHours - 30, RecordHours - LiveHours)));
        await site.StartAsync();

        await site.RunAsync("publish", site.Files.Write("live.csv", Csv(RecordHours - LiveHours, RecordHours)));
        await site.ShowsAsync("/api/v1/reaches/upper-town/forecast", $"\"issued\":\"{_end}\"");
        await site.ShowsAsync("/api/v1/alerts", "\"level_m3s\":3000");
        await EnterStaffReadingAsync(site);
        await AssertBandIsPublishedAsync(site, influx);
        await GatherAsync(site, influx, receiver);

        Assert.All(_outputs, output => Assert.Empty(LeaksIn(output.Value)));
        Assert.Contains("3000 m³/s", _outputs["webhook"]);
        Assert.Contains("3000 m³/s", _outputs["cap"]);
        Assert.Contains("discharge, m", _outputs["/g/town"]);
        Assert.Contains($"{Town(RecordHours)},m3/s,ok", _outputs["export"]);
        Assert.Contains($",{Town(RecordHours)},", _outputs["read back from InfluxDB"]);
        Assert.Contains($",{Town(RecordHours)},", _outputs["read back from the store"]);
    }

    [Theory]
    [InlineData("Now 7.38 m, read at noon")]
    [InlineData("rising 5 cm/h")]
    [InlineData("""{"stage_q05_m": 7.3}""")]
    [InlineData("reading,gauge=town rejected_m=7.3")]
    [InlineData("Stage at town")]
    [InlineData("town,7.378,ok")]
    public void The_search_finds_a_stage_in_any_form(string text) => Assert.NotEmpty(LeaksIn(text, 3000));

    private static double Upper(double hours) => Math.Round(250 * Math.Pow(InventedRiver.Upper(hours), 2.5), 1);

    private static double Town(double hours) => Math.Round(100 + (1.1 * Upper(hours - 6)), 1);

    private static IEnumerable<string> LeaksIn(string text) =>
        LeaksIn(text, 3000, Town(RecordHours), Upper(RecordHours));

    /// <summary>Finds heights by their units and names, and some discharges' stand-ins by their digits.</summary>
    private static IEnumerable<string> LeaksIn(string text, params double[] discharges)
    {
        IEnumerable<string> standIns = discharges.Select(discharge => $"{0.3 * Math.Pow(discharge, 0.4):F6}"[..5]);
        return
        [
            .. Height()
                .Matches(text)
                .Select(match => text[Math.Max(0, match.Index - 40)..(match.Index + match.Length)]),
            .. standIns.Where(digits => Regex.IsMatch(text, $@"(?<![\d.:]){Regex.Escape(digits)}")),
        ];
    }

    [GeneratedRegex("""\d (m|cm)(?![\w³&\\])|_m"?\s*[:=]\s*-?\d|,m,|[Ss]tage(, m\b| at )|H\.(obs|forecast)""")]
    private static partial Regex Height();

    private static string River(Server influx, WebServer receiver) =>
        $$"""
            {{influx.Section()}}
            notify: [{ webhook: '{{receiver.Url}}/hook' }]
            gauges:
              upper: { measures: discharge, unit: cfs, units: metres }
              town: { measures: discharge, levels: { warning: 3000 }, alerts: { rise: 200m3/s/h } }
            """;

    private static async Task AssertBandIsPublishedAsync(Site site, Server influx)
    {
        await site.DrainedAsync("influxdb");
        JsonNode forecast = await site.RetainedAsync("floodforecast/reaches/upper-town/forecast");
        JsonNode point = forecast["points"]!.AsArray()[^1]!;
        Assert.InRange(
            (double)point["discharge_m3s"]!,
            (double)point["discharge_q05_m3s"]!,
            (double)point["discharge_q95_m3s"]!
        );
        Assert.InRange((double)point["discharge_m3s"]! / Town(RecordHours + 6), 0.9, 1.1);
        JsonNode counts = (await influx.QueryAsync("SELECT count(issued), count(discharge_q95_m3s) FROM forecast"))[0];
        Assert.Equal((long)counts[1]!, (long)counts[2]!);
    }

    private string Csv(double fromHours, double untilHours)
    {
        List<string> rows = ["time,upper_discharge_m3s,town_discharge_m3s"];
        for (double hours = fromHours; hours <= untilHours; hours += 0.25)
        {
            Instant time = _end - Duration.FromHours(RecordHours - hours);
            rows.Add(string.Create(CultureInfo.InvariantCulture, $"{time},{Upper(hours)},{Town(hours)}"));
        }

        return string.Join('\n', rows);
    }

    private async Task RunOfflineAsync(Site site, string record)
    {
        string report = site.Files["report.html"];
        string[] reach = ["--upstream", "upper", "--downstream", "town", "--horizon", "6h", "--step", "15m"];
        _outputs["calibrate"] = await Child.RunToolAsync([
            "calibrate",
            record,
            .. reach,
            "--output",
            site.Configuration,
        ]);
        _outputs["check"] = await site.RunAsync("check");
        _outputs["replay"] = await site.RunAsync("replay", record, "--alerts", "-", "--report", report);
        _outputs["report"] = File.ReadAllText(report);

        string lastFlood = site.Files.Write("flood.csv", Csv(RecordHours - 66, RecordHours - 24));
        _outputs["drill"] = await site.RunAsync("drill", lastFlood, "--json", "--report", report);
        _outputs["drill report"] = File.ReadAllText(report);
    }

    private async Task EnterStaffReadingAsync(Site site)
    {
        const string Path = "/api/v1/gauges/town/readings";
        double earlier = Town(RecordHours - 1);
        string When() => $"\"by\": \"Ada\", \"time\": \"{_end - Duration.FromMinutes(59)}\"";

        Assert.Equal(400, await site.PostAsync(Path, $"{{ \"stage\": \"3m\", {When()} }}"));
        Assert.Equal(400, await site.PostAsync(Path, $"{{ \"discharge\": \"{10 * earlier}\", {When()} }}"));
        Assert.Equal(204, await site.PostAsync(Path, $"{{ \"discharge\": \"{earlier}m3/s\", {When()} }}"));
    }

    private async Task GatherAsync(Site site, Server influx, WebServer receiver)
    {
        await Loopback.EventuallyAsync(() => Task.Run(() => Assert.NotEmpty(receiver.At("/hook"))));
        foreach (string route in Routes)
        {
            _outputs[route] = await site.GetAsync(route);
        }

        string capMessage = Regex.Match(_outputs["/cap/feed.atom"], "/cap/[^\"<]+\\.xml").Value;
        _outputs["cap"] = await site.GetAsync(capMessage);
        _outputs["webhook"] = string.Join(
            '\n',
            receiver.At("/hook").Select(notice => JsonNode.Parse(notice.Body)!["details"]![0]! + notice.Body)
        );
        _outputs["retained alert"] = (await site.RetainedAsync("floodforecast/gauges/town/alert")).ToJsonString();
        _outputs["fields"] = string.Join(
            ' ',
            (await influx.QueryAsync("SHOW FIELD KEYS FROM reading"))
                .Concat(await influx.QueryAsync("SHOW FIELD KEYS FROM forecast"))
                .Select(row => $"{row[0]}=0")
        );
        _outputs["status"] = await site.RunAsync("status");
        _outputs["export"] = await site.RunAsync("export");
        _outputs["forecasts as XML"] = await site.RunAsync("export", "--forecasts", "--format", "pi-xml");
        _outputs["read back from InfluxDB"] = await Child.RunToolAsync(
            "convert",
            $"influxdb:{site.Configuration}",
            "--output",
            "-"
        );
        _outputs["read back from the store"] = await Child.RunToolAsync(
            "convert",
            $"store:{site.Configuration}",
            "--output",
            "-"
        );
        _outputs["log"] = site.KillAndReadLog();
    }
}
