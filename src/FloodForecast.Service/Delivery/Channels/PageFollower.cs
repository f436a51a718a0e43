using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Auditing;
using FloodForecast.Service.Storage.Queueing;
using Microsoft.Extensions.Hosting;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>
/// Keeps one channel's open pages in step with their alerts. An answer there acknowledges the alert here, and an
/// acknowledgement or an end here stops the ringing there. It goes by the alerts as they stand, and not by their
/// notices, so that no silence, filter or newer notice can leave a page ringing.
/// </summary>
internal sealed class PageFollower(
    ChannelSettings channel,
    Store store,
    Announcer announcer,
    Health health,
    TimeProvider clock
) : BackgroundService
{
    /// <summary>Pushover allows no quicker asking.</summary>
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan AfterFailure = TimeSpan.FromSeconds(15);

    private readonly PagingKind _kind = (PagingKind)ChannelKinds.WithKey(channel.Kind);
    private readonly PagingClient _client = new(channel, clock);

    private string Subject => $"pages of {channel.Name}";

    /// <returns>The time until the next look.</returns>
    public async Task<TimeSpan> FollowAsync(CancellationToken cancellation)
    {
        Exception? failure = null;
        foreach (OpenPage page in store.Read(database => database.OpenPagesOf(channel.Name)))
        {
            try
            {
                await FollowAsync(page, cancellation);
            }
            catch (Exception thrown) when (!cancellation.IsCancellationRequested)
            {
                failure = thrown;
            }
        }

        if (failure is null)
        {
            health.Clear(Subject, "they are in step with the alerts again.");
            return BetweenLooks;
        }

        string text = $"acknowledgements cannot pass to or from {channel.Host}: {_client.Redact(failure.Cause())}.";
        health.Report(new Problem(Subject, text));
        return (failure as BusyException)?.Wait ?? AfterFailure;
    }

    public override void Dispose()
    {
        _client.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // The pipeline reports a store that fails.
        Polly.ResiliencePipeline retry = Backoff.Forever(
            clock,
            AfterFailure,
            isPassing: _ => true,
            onFailure: _ => { }
        );
        while (true)
        {
            TimeSpan wait = await retry.ExecuteAsync(async token => await FollowAsync(token), stoppingToken);
            await Task.Delay(wait, clock, stoppingToken);
        }
    }

    private static Alert? AlertOf(Database database, OpenPage page) =>
        database.OpenAlerts().Values.FirstOrDefault(alert => alert.Id == page.Alert);

    /// <summary>The service does not know the page, or will never take this about it.</summary>
    private static bool IsGone(Answer answer) => answer.Status is 400 or 404;

    private async Task FollowAsync(OpenPage page, CancellationToken cancellation)
    {
        Alert? alert = store.Read(database => AlertOf(database, page));
        if (alert is null)
        {
            await QuietenAsync(page, hasEnded: true, cancellation);
            store.Write(database => database.DropPage(channel.Name, page));
        }
        else if (!page.IsQuiet && alert.AcknowledgedBy is not null)
        {
            await QuietenAsync(page, hasEnded: false, cancellation);
            store.Write(database => database.SavePage(channel.Name, page with { IsQuiet = true }));
        }
        else if (!page.IsQuiet && _kind.Enquire(channel, page.Ticket) is { } enquiry)
        {
            await HearAnswerAsync(page, enquiry, cancellation);
        }
    }

    private async Task QuietenAsync(OpenPage page, bool hasEnded, CancellationToken cancellation)
    {
        if (_kind.Quieten(channel, page.Ticket, hasEnded) is { } post)
        {
            await _client.AskAsync<bool?>(
                post,
                answer => answer.IsSuccess || IsGone(answer) ? true : null,
                cancellation
            );
        }
    }

    private async Task HearAnswerAsync(OpenPage page, Post enquiry, CancellationToken cancellation)
    {
        PageState? Read(Answer answer) => IsGone(answer) ? PageState.Expired : _kind.StateIn(answer);

        PageState? state = await _client.AskAsync(enquiry, Read, cancellation);
        if (state == PageState.Ringing)
        {
            return;
        }

        store.Write(database =>
        {
            // An answer to a page covers only what that page said.
            bool isLatestNews =
                AlertOf(database, page) is { AcknowledgedBy: null } open && open.Escalated == page.Escalated;
            if (state == PageState.Acknowledged && isLatestNews)
            {
                Acknowledge(database, page);
            }

            database.DropPage(channel.Name, page);
        });
    }

    private void Acknowledge(Database database, OpenPage page)
    {
        Instant now = clock.Now();
        announcer.Acknowledge(database, page.Alert, page.Recipient, now);
        var entry = new AuditEntry(now, page.Recipient, How: channel.Kind, Address: channel.Host, "acknowledge");
        database.Audit(entry with { Detail = page.Alert });
    }
}
