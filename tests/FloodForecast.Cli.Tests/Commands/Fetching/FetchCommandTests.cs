using FloodForecast.Cli.Commands.Fetching;
using FloodForecast.Forecasting;

namespace FloodForecast.Cli.Tests.Commands.Fetching;

public sealed class FetchCommandTests : IDisposable
{
    private const string Fetch = "fetch usgs:02335450 --from 2024-01-01 --until 2024-09-07 --output @/town.csv";
    private const int Days = 250;

    private static readonly Instant Start = Instant.FromUtc(2024, 1, 1, 0, 0);

    private readonly Scratch _scratch = new();
    private readonly UsgsStandIn _usgs = new();
    private readonly UsgsStandIn.Series _stage;

    public FetchCommandTests()
    {
        _stage = _usgs.Add("02335450");
        for (int day = 0; day <= Days; day++)
        {
            _stage.Set(Day(day), 10);
        }
    }

    private string Result => _scratch["town.csv"];

    private IEnumerable<string> PeriodsAsked =>
        _usgs.Server.Requests.Select(request => request.Query.GetValueOrDefault("time")).OfType<string>();

    public void Dispose()
    {
        _usgs.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task It_writes_each_measure_in_SI_under_names_that_convert_reads_with_no_flag()
    {
        _usgs.Add("02335450", UsgsStandIn.Discharge).Set(Day(0), 1000);
        _usgs.Add("02335450", UsgsStandIn.Rain).Set(Day(0), 0.5);
        _usgs.Add("02335450", isPrimary: false).Set(Day(0), 99);
        _stage.Set(Day(5), 3, "EQUIP");

        Outcome fetched = await RunAsync(Fetch);
        Outcome read = await Outcome.SuccessAsync($"convert {Result}");

        Assert.Contains("usgs-02335450_stage_m,2024-01-01T00:00:00Z,3.048,m", read.Out);
        Assert.Contains("usgs-02335450_discharge_m3s,2024-01-01T00:00:00Z,28.316847,m3/s", read.Out);
        Assert.Contains("usgs-02335450_rain_mm,2024-01-01T00:00:00Z,12.7,mm", read.Out);
        Assert.Contains("250 readings from 2024-01-01T00:00:00Z to 2024-09-07T00:00:00Z", fetched.Out);
        Assert.Contains("left out 1 ", fetched.Out);
        Assert.Contains("U.S. Geological Survey", fetched.Out);
        Assert.Contains("9 of 9", fetched.Error);
        Assert.Contains("usgs:02335450#series3", fetched.Error);
        Assert.Equal([Result], Directory.GetFileSystemEntries(_scratch.Folder));
    }

    [Fact]
    public async Task After_a_failure_there_is_no_file_and_the_same_command_asks_only_for_the_rest()
    {
        await FailInLastPartAsync();
        Assert.False(File.Exists(Result));

        int before = PeriodsAsked.Count();
        await RunAsync(Fetch);

        Assert.Equal(["2024-07-19T00:00:00Z/2024-09-07T00:00:00Z"], PeriodsAsked.Skip(before));
        Assert.Equal(1 + Days + 1, File.ReadAllLines(Result).Length);
    }

    [Fact]
    public async Task A_part_that_was_cut_short_is_fetched_again()
    {
        await FailInLastPartAsync();
        string part = Directory.GetFiles($"{Result}.parts").Order().First();
        File.WriteAllLines(part, File.ReadAllLines(part)[..20]);

        await RunAsync(Fetch);

        Assert.Equal(1 + Days + 1, File.ReadAllLines(Result).Length);
    }

    [Fact]
    public async Task A_later_run_keeps_what_the_service_has_dropped_and_takes_its_revisions()
    {
        await RunAsync(Fetch);
        _stage.Rows.Clear();
        _stage.Set(Day(Days - 1), null);
        _stage.Set(Day(Days), 20);
        _stage.Set(Day(Days + 1), 30);

        await RunAsync(Fetch.Replace("09-07", "09-09"));

        string[] lines = File.ReadAllLines(Result);
        Assert.Equal("2024-01-01T00:00:00Z,3.048", lines[1]);
        Assert.Equal(
            ["2024-09-05T00:00:00Z,3.048", "2024-09-07T00:00:00Z,6.096", "2024-09-08T00:00:00Z,9.144"],
            lines[^3..]
        );
        Assert.Equal(["2024-09-06T00:00:00Z/2024-09-09T00:00:00Z"], PeriodsAsked.Skip(3));
    }

    [Theory]
    [InlineData("my notes\n")]
    [InlineData("time,usgs-02334430_stage_m\n2024-01-01T00:00:00Z,1\n")]
    [InlineData("time,usgs-02335450_stage_m\n2024-01-01T00:00:00Z,1\n# checked by hand\n")]
    [InlineData("time,usgs-02335450_stage_m,usgs-02335450_stage_m\n2024-01-01T00:00:00Z,1,2\n")]
    public async Task Another_file_is_not_overwritten(string text)
    {
        _scratch.Write("town.csv", text);

        Outcome outcome = await TryAsync(Fetch);

        Assert.Contains("would be overwritten", outcome.Error);
        Assert.Equal((2, text), (outcome.Status, File.ReadAllText(Result)));
    }

    [Fact]
    public async Task Two_downloads_do_not_share_a_file()
    {
        using var first = new PartsFolder(Result);

        Assert.Contains("another download is writing it", (await TryAsync(Fetch)).Error);
    }

    [Theory]
    [InlineData("usgs:02335451", "cannot find usgs:02335451")]
    [InlineData("usgs:2335", "8 to 15 digits")]
    [InlineData("usg:02335450", "is not a provider of readings")]
    [InlineData("02335450", "Write a provider and a station")]
    [InlineData("usgs:02335450#other", "has no series 'other'")]
    [InlineData("--from 2024-02-01 --until 2024-01-01", "--from must be before --until")]
    [InlineData("--set usgs.kee=a-secret", "Did you mean 'key'?")]
    [InlineData("--set a-secret", "PROVIDER.NAME=VALUE")]
    [InlineData("--until 2020-01-01", "Its record runs from 2024-01-01T00:00:00Z")]
    public async Task A_mistake_is_named_before_any_download(string words, string message)
    {
        Outcome outcome = await TryAsync($"fetch usgs:02335450 {words} --output @/town.csv");

        Assert.Contains(message, outcome.Error);
        Assert.DoesNotContain("a-secret", outcome.Error);
        Assert.Equal(2, outcome.Status);
        Assert.Empty(PeriodsAsked);
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Folder));
    }

    [Fact]
    public async Task With_no_output_the_readings_alone_go_to_standard_output()
    {
        Outcome outcome = await RunAsync("fetch usgs:02335450 --from 2024-01-01 --until 2024-01-02 --key a-secret");

        Assert.Equal(
            "time,usgs-02335450_stage_m\n2024-01-01T00:00:00Z,3.048\n2024-01-02T00:00:00Z,3.048\n",
            outcome.Out
        );
        Assert.All(_usgs.Server.Requests, request => Assert.Equal("a-secret", request.Headers["X-Api-Key"]));
    }

    private static Instant Day(int number) => Start + Duration.FromDays(number);

    private string Filled(string commandLine) => $"{commandLine.Replace("@", _scratch.Folder)} --url {_usgs.Url}";

    private Task<Outcome> RunAsync(string commandLine) => Outcome.SuccessAsync(Filled(commandLine));

    private Task<Outcome> TryAsync(string commandLine) => Outcome.OfAsync(Filled(commandLine));

    private async Task FailInLastPartAsync()
    {
        Func<StandInRequest, StandInReply> usual = _usgs.Server.Answer;
        bool IsLastPart(StandInRequest request) =>
            request.Query.GetValueOrDefault("time", "").EndsWith(Day(Days).Iso(), StringComparison.Ordinal);
        _usgs.Server.Answer = request => IsLastPart(request) ? new StandInReply("", 403) : usual(request);

        Outcome failed = await TryAsync(Fetch);

        _usgs.Server.Answer = usual;
        Assert.Contains("Run the same command again", failed.Error);
        Assert.Equal(1, failed.Status);
    }
}
