using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Tests.Pipeline;
using static FloodForecast.Service.Tests.Delivery.Influx.FakeInflux;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Delivery.Influx;

public class InfluxSinkTests
{
    private const string Conflict =
        "partial write: field type conflict: stage_m is type float, already exists as integer";

    [Fact]
    public async Task Rain_has_a_measurement_of_its_own_and_a_late_total_mends_the_next_amount()
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        string influx = $"influxdb: {{ url: '{site.Server.Url}', org: rivers, bucket: floods, token: s3cret }}";
        site.Rig.Restart($"{influx}\ngauges: {{ town: {{ measures: rain, reports: totals }} }}");
        site.RestartSink();
        Message Total(double hours, double total) =>
            new("town", new Reading(At(hours), total) { Form = RainForm.Total });

        site.Rig.Record(Total(0, 50), Total(2, 57));
        await site.WorkAsync();
        site.Rig.Record(Total(1, 52));
        await site.WorkAsync();

        Assert.Equal([0, 2, 5], site.Server.Values("rain,gauge=town", "rain_mm").Select(point => point.Value));
        Assert.Empty(site.Plotted);
    }

    [Theory]
    [InlineData(200, "<!doctype html><title>InfluxDB</title>", "200 with a web page. Check 'url'")]
    [InlineData(200, """{"links":{"self":"/api/v2"}}""", "200, which InfluxDB does not. Check 'url'")]
    [InlineData(200, "", "200 and nothing more, which InfluxDB does not")]
    [InlineData(302, "", "302, which InfluxDB does not")]
    [InlineData(400, "Client sent an HTTP request to an HTTPS server.", "400 Client sent")]
    [InlineData(401, """{"code":"unauthorized","message":"no such token: s3cret"}""", "401 no such token: (secret)")]
    [InlineData(404, """{"code":"not found","message":"bucket \"floods\" not found"}""", "404 bucket \"floods\" not")]
    [InlineData(413, "", "413")]
    [InlineData(429, """{"message":"org has exceeded its plan limit"}""", "429 org has exceeded")]
    [InlineData(500, """{"error":"engine: cache-max-memory-size exceeded"}""", "500 engine")]
    public async Task An_answer_that_is_no_success_and_not_about_a_point_keeps_everything(
        int status,
        string body,
        string said
    )
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Read(0, 2, 2.1);
        site.Server.Intercept = _ => new Answer(status, body);

        Exception failure = await Assert.ThrowsAnyAsync<Exception>(site.WorkAsync);
        Assert.StartsWith($"it answered {said}", failure.Cause());
        Assert.Equal(2, site.Waiting);

        site.Server.Intercept = _ => null;
        await site.WorkAsync();
        Assert.Equal([2, 2.1], site.Plotted);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(202)]
    public async Task A_relay_whose_success_is_not_204_is_believed_since_it_knows_a_wrong_path(int success)
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Server.Success = new Answer(success);
        site.Read(0, 2, 2.1);
        await site.WorkAsync();

        site.Mark(0, 0);
        await site.WorkAsync();

        Assert.Equal([2.1], site.Plotted);
        Assert.Equal(0, site.Waiting);
    }

    [Theory]
    [InlineData("town: {}", 289)]
    [InlineData("town: { limits: { stuck_after: 30d } }", 400)]
    public async Task A_dry_river_plots_for_as_long_as_the_daemon_uses_its_readings(string town, int plotted)
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Rig.Restart(
            $"gauges: {{ {town} }}\ninfluxdb: {{ url: '{site.Server.Url}', org: rivers, bucket: floods }}"
        );
        site.RestartSink();

        // By default it is stuck after 72 hours, which are 288 quarters after the first reading.
        for (int hours = 0; hours < 100; hours += 10)
        {
            site.Read(hours, new double[40]);
            await site.WorkAsync();
        }

        Assert.Equal((plotted, 400 - plotted), (site.Plotted.Length, site.TownsField("rejected_m").Length));
    }

    [Fact]
    public async Task A_full_quota_is_waited_out_for_as_long_as_the_server_asks()
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Read(0, 2);
        site.Server.Intercept = _ => new Answer(429, RetryAfter: "90");

        BusyException busy = await Assert.ThrowsAsync<BusyException>(site.WorkAsync);

        Assert.Equal(TimeSpan.FromSeconds(90), busy.Wait);
    }

    [Theory]
    [InlineData(400, "partial write: points beyond retention policy dropped=1")]
    [InlineData(500, "unexpected error writing points to database: partial write: points beyond retention policy")]
    [InlineData(422, "partial write: dropped 4 points outside retention policy of duration 24h0m0s")]
    [InlineData(403, "dml handler error: data in table reading is outside of the retention period")]
    [InlineData(400, "data in table reading is outside of the retention period")]
    public async Task Points_older_than_the_retention_are_set_aside_in_a_few_requests(int status, string message)
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Server.Refuse = line => TimeOf(line) < At(25) ? Answer.Error(status, message) : null;
        site.Read(0, [.. Enumerable.Range(0, 128).Select(i => 2 + (i / 1000.0))]);

        await site.WorkAsync();

        Assert.Equal((28, 100, 0), (site.Plotted.Length, site.SetAside, site.Waiting));
        Assert.InRange(site.Server.Requests, 1, 15);
    }

    [Fact]
    public async Task The_points_of_a_forecast_that_are_new_enough_are_stored()
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Server.Refuse = line => TimeOf(line) <= At(4) ? Answer.Error(400, "points beyond retention policy") : null;
        site.Rig.Send(Rig.Messages(Record(0)));

        await site.WorkAsync();

        var expected = site.Rig.Latest!.Forecast.Points.Where(point => point.Time > At(4));
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Select(point => (point.Time, point.Stage)), site.Server.Values("forecast", "stage_m"));
    }

    [Theory]
    [InlineData(400, $$"""{"error":"{{Conflict}}"}""", "field type conflict")]
    [InlineData(422, $$"""{"message":"{{Conflict}}"}""", "field type conflict")]
    [InlineData(400, """{"error":"partial write: max-series-per-database limit exceeded"}""", "max-series")]
    [InlineData(400, """{"message":"dml handler error: service limit reached"}""", "service limit")]
    [InlineData(400, """{"error":"parsing failed","data":{"error_message":"invalid column type"}}""", "column type")]
    [InlineData(
        400,
        """{"error":"0 points outside retention policy and 1 points outside write window: partial write"}""",
        "window"
    )]
    public async Task A_point_that_an_operator_can_mend_is_a_fault_until_it_is_stored(
        int status,
        string body,
        string said
    )
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Server.Refuse = line => TimeOf(line) == At(0.25) ? new Answer(status, body) : null;
        site.Read(0, 2, 2.1, 2.2);

        await site.WorkAsync();
        await site.WorkLaterAsync();
        Assert.Equal([2, 2.2], site.Plotted);
        Assert.Contains(said, site.Rig.Health.Problems.Single(one => one.Subject == "delivery by influxdb").Text);

        site.Server.Refuse = _ => null;
        await site.WorkLaterAsync();
        Assert.Equal([2, 2.1, 2.2], site.Plotted);
        Assert.DoesNotContain(site.Rig.Health.Problems, problem => problem.Subject == "delivery by influxdb");
    }

    [Fact]
    public async Task Forecasts_that_are_all_refused_cost_few_requests_and_hold_up_no_reading()
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Server.Refuse = line =>
            line.StartsWith("forecast", StringComparison.Ordinal) ? Answer.Error(422, Conflict) : null;
        site.Rig.Send(Rig.Messages(Record(10)));

        await site.WorkAsync();

        // There are 41 forecasts of 24 points.
        Assert.Equal((41, 41), (site.Plotted.Length, site.Waiting));
        Assert.InRange(site.Server.Requests, 1, 200);
    }

    [Fact]
    public async Task A_write_that_is_too_large_goes_in_parts()
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Server.Intercept = request => request.ContentLength > 150 ? new Answer(413) : null;
        site.Read(0, 2, 2.1, 2.2, 2.3, 2.4, 2.5);

        await site.WorkAsync();

        Assert.Equal([2, 2.1, 2.2, 2.3, 2.4, 2.5], site.Plotted);
    }

    [Fact]
    public async Task A_time_that_InfluxDB_cannot_hold_is_set_aside()
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Rig.Publish("gauges/town/stage", """{"time":"2900-01-01T00:00:00Z","stage":2}"""u8.ToArray());

        await site.WorkAsync();

        Assert.Equal((1, 0), (site.SetAside, site.Server.Requests));
    }

    [Theory]
    [InlineData(2.2, new[] { 2, 2.1, 2.2 }, new[] { 7.0 })]
    [InlineData(7.1, new[] { 2, 2.1, 7, 7.1 }, new double[0])]
    public async Task A_jump_plots_only_once_it_is_confirmed(double next, double[] plotted, double[] rejected)
    {
        await using InfluxSite site = await InfluxSite.StartAsync("version: 3, database: floods");
        site.Read(0, 2, 2.1, 7);
        await site.WorkAsync();
        Assert.Equal([2, 2.1], site.Plotted);
        Assert.Equal([7], site.TownsField("unconfirmed_m"));

        site.Read(0.75, next);
        await site.WorkAsync();

        Assert.Equal(plotted, site.Plotted);
        Assert.Equal(rejected, site.TownsField("rejected_m"));
    }

    [Fact]
    public async Task Times_that_a_fast_clock_gave_no_longer_plot_once_it_is_set_back()
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Rig.Clock.Error = Duration.FromDays(3);
        site.Rig.Send();
        var stamped = new FlaggedReading(new Reading(site.Rig.Clock.Now(), 2), ReadingFlag.Stamped);
        site.Rig.Network.Record([new Arrival("town", [stamped], site.Rig.Clock.Now())]);
        await site.WorkAsync();
        Assert.Equal([2], site.Plotted);

        site.Rig.Clock.Error = Duration.Zero;
        site.Rig.Send();
        await site.WorkAsync();

        Assert.Empty(site.Plotted);
    }

    [Theory]
    [InlineData(404, "not found")]
    [InlineData(405, "Deletes ranges are not supported for serverless v3 buckets")]
    [InlineData(501, "not implemented")]
    public async Task Where_nothing_can_be_deleted_a_bad_reading_is_marked_as_not_usable(int status, string message)
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Server.Intercept = request => request.Path == "/api/v2/delete" ? Answer.Error(status, message) : null;
        site.Read(0, 2, 2.1, 2.2);
        await site.WorkAsync();

        site.Mark(0.25, 0.25);
        await site.WorkAsync();
        Assert.Equal([1, 0, 1], site.TownsField("usable"));

        site.Mark(0.25, 0.25, isRemoved: true);
        await site.WorkAsync();
        Assert.Equal([1, 1, 1], site.TownsField("usable"));
    }

    [Theory]
    [InlineData(400)]
    [InlineData(403)]
    [InlineData(200)]
    [InlineData(302)]
    [InlineData(500)]
    [InlineData(504)]
    public async Task A_delete_that_fails_is_a_fault_until_it_works_and_holds_up_nothing(int status)
    {
        await using InfluxSite site = await InfluxSite.StartAsync();
        site.Server.Intercept = request => request.Path == "/api/v2/delete" ? new Answer(status, "No") : null;
        site.Read(0, 2, 2.1);
        await site.WorkAsync();

        site.Mark(0, 0);
        site.Read(0.5, 2.2);
        await site.WorkAsync();
        Assert.Equal([0, 1, 1], site.TownsField("usable"));
        Assert.Contains(site.Rig.Health.Problems, problem => problem.Text.Contains("cannot be deleted"));

        site.Server.Intercept = _ => null;
        await site.WorkLaterAsync();
        Assert.Equal([2.1, 2.2], site.Plotted);
    }
}
