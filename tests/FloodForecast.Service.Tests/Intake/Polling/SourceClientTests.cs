using System.IO.Compression;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Service.Intake.Polling.Client;
using Microsoft.Extensions.Time.Testing;

namespace FloodForecast.Service.Tests.Intake.Polling;

public sealed class SourceClientTests : IDisposable
{
    private const string Key = "k3y-of-ours";
    private const string Csv = "time,level_cm\n2026-03-01T00:00:00Z,150\n2026-03-01T01:00:00Z,160\n";
    private const string OneRow = """
        {"properties":{"time_series_id":"s","time":"2026-03-01T00:00:00Z","value":"1","unit_of_measure":"m"}}
        """;

    private static readonly Instant Start = Instant.FromUtc(2026, 3, 1, 0, 0);

    private readonly StandInServer _server = new(_ => new StandInReply(Csv));
    private readonly FakeTimeProvider _clock = new((Start + Duration.FromHours(2)).ToDateTimeOffset());

    private Patience _patience = new() { Attempts = 2, FirstDelay = TimeSpan.Zero };

    public void Dispose() => _server.Dispose();

    [Fact]
    public async Task An_address_gets_its_span_and_its_header_and_is_read_in_its_unit_and_zone()
    {
        _server.Answer = _ => new StandInReply("when;level\n01/03/2026 02:00;1,500\n");
        Station station = Address("/a.csv?from={from}&to={until}") with
        {
            Unit = "cm",
            Zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"],
            DateOrder = Formats.Text.DateOrder.DayFirst,
            DecimalMark = ',',
            Header = new SecretHeader("X-Token", Key),
        };

        SeriesReadings found = await ReadAsync(station);

        Assert.Equal([new(Start + Duration.FromHours(1), 0.015)], found.Readings);
        StandInRequest request = Assert.Single(_server.Requests);
        Assert.Equal(("2026-03-01T00:00:00Z", "2026-03-01T02:00:00Z"), (request.Query["from"], request.Query["to"]));
        Assert.Equal(Key, request.Headers["X-Token"]);
    }

    [Theory]
    [InlineData("time,level\n2026-03-01T00:00:00Z,150\n", "names no unit. Give it with 'unit'")]
    [InlineData("time,a_m,b_m\n2026-03-01T00:00:00Z,1,2\n", "Choose one with 'series'")]
    [InlineData("time,level_m\n2026-03-01 03:00,1\n", "is in the future. If its times are local")]
    [InlineData("time,flow_cfs\n2026-03-01T00:00:00Z,150\n", "cannot be a stage")]
    [InlineData("<html><body>Please log in</body></html>", "its reply could not be read")]
    public async Task An_address_that_could_be_misread_is_refused(string body, string cause)
    {
        _server.Answer = _ => new StandInReply(body);

        Assert.Contains(cause, await FailureAsync(Address("/")));
    }

    [Fact]
    public async Task A_redirect_on_the_same_host_is_followed_to_a_packed_partial_reply()
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionMode.Compress))
        {
            zip.Write(System.Text.Encoding.UTF8.GetBytes(Csv));
        }

        _server.FailNext(new StandInReply("", 302, ("Location", "/moved")));
        _server.Answer = _ => new StandInReply("", 206, ("Content-Encoding", "gzip")) { Bytes = packed.ToArray() };

        SeriesReadings found = await ReadAsync(Address("/"));

        Assert.Equal([1.5, 1.6], found.Readings.Select(reading => reading.Value));
        Assert.Equal("/moved", _server.Requests[^1].Path);
    }

    [Fact]
    public async Task Neither_a_redirect_nor_a_next_link_takes_the_key_to_another_server()
    {
        using var other = new StandInServer(_ => new StandInReply(Csv));
        _server.FailNext(new StandInReply("", 307, ("Location", other.Url)));
        Assert.Contains("which is not followed", await FailureAsync(Usgs()));

        _server.FailNext(Page(next: $"{other.Url}/items?cursor=2"), new StandInReply("""{"features":[]}"""));
        await ReadAsync(Usgs());

        Assert.Empty(other.Requests);
        StandInRequest second = _server.Requests[^1];
        Assert.Equal(("2", "json", Key), (second.Query["cursor"], second.Query["f"], second.Headers["X-Api-Key"]));
        Assert.Matches(@"^FloodForecast/\S+ \(me@example.org\)$", second.Headers["User-Agent"]);
    }

    [Fact]
    public async Task Pages_and_redirects_that_go_in_a_circle_are_given_up()
    {
        _server.Answer = _ => Page(next: $"?cursor={_server.Requests.Length}");
        Assert.Equal("its pages have no end", await FailureAsync(Usgs()));

        _server.Answer = _ => new StandInReply("", 302, ("Location", "/again"));
        Assert.Equal("it redirects without end", await FailureAsync(Usgs()));
    }

    [Fact]
    public async Task A_refusal_is_not_tried_again_and_does_not_repeat_the_key()
    {
        _server.Answer = _ => new StandInReply($$"""{"message":"{{Key}} is not valid"}""", 403);

        string failure = await FailureAsync(Usgs());

        Assert.Equal("it answered HTTP 403 (the key or the caller is refused): '(secret) is not valid'", failure);
        Assert.Single(_server.Requests);
    }

    [Fact]
    public async Task A_throttled_request_waits_as_long_as_it_is_told()
    {
        TimeSpan waited = TimeSpan.Zero;
        _patience = _patience with { OnWait = (wait, _) => waited += wait };
        _server.FailNext(StandInReply.Throttled(seconds: 1800));
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(Needs.Cancellation);
        using SourceClient client = NewClient();

        Task<StationDescription> asking = client.DescribeAsync(Address("/"), giveUp.Token);
        while (waited == TimeSpan.Zero && !asking.IsCompleted)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(5), TimeProvider.System, Needs.Cancellation);
        }

        await giveUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => asking);
        Assert.Equal(TimeSpan.FromMinutes(30), waited);
        Assert.Single(_server.Requests);
    }

    [Fact]
    public async Task A_reply_whose_body_never_ends_is_given_up()
    {
        _patience = _patience with { Attempts = 1 };
        _server.Answer = _ => new StandInReply(Csv) { Stalls = true };

        Task<string> failure = FailureAsync(Address("/"));
        while (!failure.IsCompleted)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(20), TimeProvider.System, Needs.Cancellation);
            _clock.Advance(_server.Requests.Length == 0 ? TimeSpan.Zero : TimeSpan.FromMinutes(1));
        }

        Assert.Equal("it did not answer in time", await failure);
    }

    [Fact]
    public async Task A_reply_that_unpacks_to_more_than_the_cap_is_refused()
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            zip.Write(new byte[WebExchange.MostBytes + 1]);
        }

        _server.Answer = _ => new StandInReply("", 200, ("Content-Encoding", "gzip")) { Bytes = packed.ToArray() };

        Assert.Equal("its reply is larger than 64 MiB", await FailureAsync(Address("/")));
    }

    [Fact]
    public async Task The_recorded_replies_of_the_USGS_are_read_rightly()
    {
        static StandInReply Recorded(string name) =>
            new(File.ReadAllText(Needs.Shared($"services/replies/{name}.json")));
        using SourceClient client = NewClient();
        _server.FailNext(
            Recorded("usgs-v0-monitoring-locations"),
            Recorded("usgs-v0-time-series-metadata"),
            Recorded("usgs-v1-latest-continuous-page1"),
            Recorded("usgs-v0-continuous")
        );

        Station rain = KnownProviders.ParseStation("usgs:05427718");
        StationDescription about = await client.DescribeAsync(rain, Needs.Cancellation);
        StationSeries[] stages =
        [
            new(KnownProviders.ParseStation("usgs:06710150"), Measure.Stage, "56a4ed2e58ff465f8c67bc69e3c15e53"),
            new(KnownProviders.ParseStation("usgs:06904500"), Measure.Stage, "b36569a0067443ac9425e850a3ac7baa"),
        ];
        (Instant from, Instant until) = (Instant.FromUtc(2026, 10, 1, 0, 0), Instant.FromUtc(2026, 11, 1, 0, 0));
        SeriesReadings[] found = await client.ReadAsync(stages, from, until, Needs.Cancellation);
        _server.FailNext(Recorded("usgs-v0-continuous"));
        Instant newYear = Instant.FromUtc(2025, 1, 1, 0, 0);
        SeriesReadings old = await client.ReadAsync(
            stages[1],
            newYear,
            newYear + Duration.FromDays(1),
            Needs.Cancellation
        );

        Assert.Equal((41.04777271320483, -73.52955169969904), about.Position);
        StationSeries series = Assert.Single(about.Series);
        Assert.Equal((Measure.Rain, Instant.FromUtc(2013, 10, 1, 11, 0)), (series.Measure, series.Begins));
        Assert.Equal([new(Instant.FromUtc(2026, 10, 13, 22, 0), 0.496824)], found[0].Readings);
        Assert.Equal([new(newYear, 0.536448), new(newYear + Duration.FromMinutes(15), 0.536448)], old.Readings);
    }

    private static StandInReply Page(string next) =>
        new($$"""{"features":[{{OneRow}}],"links":[{"rel":"next","href":"{{next}}"}]}""");

    private static Station Usgs() => KnownProviders.ParseStation("usgs:02335450#s");

    private Station Address(string path) => KnownProviders.ParseStation(_server.Url + path);

    private SourceClient NewClient()
    {
        SourceSettings usgs = SourceSettings.At(_server.Url) with { Key = Key, Contact = "me@example.org" };
        return new(new Dictionary<string, SourceSettings> { ["usgs"] = usgs }, _clock) { Patience = _patience };
    }

    private async Task<SeriesReadings> ReadAsync(Station station)
    {
        using SourceClient client = NewClient();
        var series = new StationSeries(station, Measure.Stage, station.Series ?? "");
        return await client.ReadAsync(series, Start, Start + Duration.FromHours(2), Needs.Cancellation);
    }

    private async Task<string> FailureAsync(Station station) =>
        (await Assert.ThrowsAsync<SourceException>(() => ReadAsync(station))).Message;
}
