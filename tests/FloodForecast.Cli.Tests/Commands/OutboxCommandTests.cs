using FloodForecast.Forecasting.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Cli.Tests.Commands;

/// <summary>The store stays open throughout, as it does in a running daemon.</summary>
public sealed class OutboxCommandTests : IDisposable
{
    private static readonly Instant Now = Instant.FromUtc(2026, 7, 6, 1, 0);

    private readonly Scratch _scratch = new();
    private readonly Store _store;
    private readonly string _configuration;

    public OutboxCommandTests()
    {
        const string Text = """
            data: data
            gauges: { town: { name: Quay, levels: { warning: 4 } } }
            notify: [{ slack: "${A_SECRET_THAT_IS_NOT_NEEDED}" }]
            """;
        _configuration = _scratch.Write("river.yaml", Text);
        _store = new Store(_scratch["data"]);
    }

    [Fact]
    public async Task It_lists_each_entry_with_its_reason_and_names_a_channel_that_is_gone()
    {
        Queue("slack", Log("a", AlertEvent.Raised), "hold = 'it answered 400', due = 1");
        Queue("slack", Log("b", AlertEvent.Cleared));
        Queue("pager", Log("c", AlertEvent.Raised), "refusal = 'it cannot be read'");
        _store.Write(database => database.Execute("UPDATE notices SET notice = '{' WHERE alert = 'c'"));

        const string Expected = """
            pager: 0 waiting, 0 held, 1 set aside.
              set aside: notice of c, Mon 6 Jul 2026 01:00 UTC: it cannot be read.
              The configuration has no pager, so nothing sends these.
              Give --sink pager, with --move-to CHANNEL or --discard.
            slack: 1 waiting, 1 held, 0 set aside.
              held: WARNING Quay, Mon 6 Jul 2026 01:00 UTC: it answered 400.
              waiting: Cleared, warning Quay, Mon 6 Jul 2026 01:00 UTC.

            """;
        Assert.Equal(Expected, await RunAsync(""));
    }

    [Fact]
    public async Task Resending_takes_up_what_was_refused_but_not_a_warning_whose_end_has_been_sent()
    {
        long setAside = Log("a", AlertEvent.Raised);
        Log("a", AlertEvent.Updated, isMuted: true);
        long held = Log("b", AlertEvent.Raised);
        Queue("slack", setAside, "refusal = 'no'");
        Queue("slack", held, $"hold = 'no', due = {long.MaxValue}");
        Queue("slack", Log("c", AlertEvent.Raised), "refusal = 'no'");
        Log("c", AlertEvent.Cleared);

        string said = await RunAsync("--resend");

        Assert.Equal(
            "The daemon will try 2 entries again. Dropped 1 entry that later notices have superseded.\n",
            said
        );
        Assert.Equal([setAside], WaitingForSlack());
        Assert.Equal(held, Assert.Single(_store.Read(database => database.Due("slack", Now, limit: 9))).Item);
    }

    [Fact]
    public async Task Moving_keeps_each_alerts_order_and_leaves_out_what_the_new_channel_has_overtaken()
    {
        long[] story = [Log("a", AlertEvent.Raised), Log("a", AlertEvent.Cleared)];
        Queue("pager", story[0], "hold = 'no', due = 1");
        Queue("slack", story[1]);
        Queue("pager", Log("b", AlertEvent.Raised));
        Log("b", AlertEvent.Cleared);

        Assert.StartsWith("Moved 1 entry to slack. Dropped 1", await RunAsync("--sink pager --move-to slack"));
        Assert.Equal(story, WaitingForSlack());
    }

    [Fact]
    public async Task Moving_leaves_out_the_end_of_a_flood_that_has_come_back()
    {
        long millsEnd = Log("mill-20260701T000000Z", AlertEvent.Cleared);
        Queue("pager", Log("town-20260701T000000Z", AlertEvent.Cleared), "stream = 'town'");
        Queue("pager", millsEnd, "stream = 'mill'");
        Log("town-20260706T000000Z", AlertEvent.Raised);
        Log("mill-2-20260706T000000Z", AlertEvent.Raised);

        await RunAsync("--sink pager --move-to slack");

        Assert.Equal([millsEnd], WaitingForSlack());
    }

    [Fact]
    public async Task Discarding_spares_what_only_waits_for_a_configured_channel()
    {
        long waiting = Log("a", AlertEvent.Raised);
        Queue("slack", waiting);
        Queue("slack", Log("b", AlertEvent.Raised), "hold = 'no', due = 1");
        Queue("pager", waiting);

        Assert.Equal("Discarded 1 entry.\n", await RunAsync("--sink slack --discard"));
        Assert.Equal("Discarded 1 entry.\n", await RunAsync("--sink pager --discard"));
        Assert.Equal([waiting], WaitingForSlack());
    }

    [Theory]
    [InlineData("--discard", "say which queue")]
    [InlineData("--sink slak", "Did you mean 'slack'?")]
    [InlineData("--sink slack --resend --discard", "only one of")]
    [InlineData("--sink mqtt --move-to slack", "has left the configuration")]
    [InlineData("--sink slack --move-to mqtt", "there is no channel 'mqtt'")]
    public async Task A_mistake_is_named(string flags, string mistake)
    {
        Outcome outcome = await Outcome.OfAsync($"outbox {_configuration} {flags}");

        Assert.Equal(2, outcome.Status);
        Assert.Contains(mistake, outcome.Error);
    }

    public void Dispose()
    {
        _store.Dispose();
        _scratch.Dispose();
    }

    private async Task<string> RunAsync(string flags) =>
        (await Outcome.SuccessAsync($"outbox {_configuration} {flags}")).Out;

    private long[] WaitingForSlack() =>
        [.. _store.Read(database => database.Waiting("slack", limit: 9)).Select(entry => entry.Item)];

    /// <returns>The notice's row.</returns>
    private long Log(string id, AlertEvent happened, bool isMuted = false)
    {
        var notice = new Notice(happened, Now, new Alert(id, "town", "warning", Now) { IsMuted = isMuted });
        long row = 0;
        _store.Write(database => row = database.AppendNotice(notice, isPublic: false));
        return row;
    }

    /// <param name="state">Assignments to the entry's columns, in SQL.</param>
    private void Queue(string sink, long notice, string state = "tries = 0") =>
        _store.Write(database =>
        {
            database.Enqueue(sink, OutboxKind.Notice, notice, stream: "any");
            database.Execute($"UPDATE outbox SET {state} WHERE id = last_insert_rowid()");
        });
}
