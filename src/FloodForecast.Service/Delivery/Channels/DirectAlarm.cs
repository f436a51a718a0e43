using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;
using Polly;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>
/// Tells people of a problem that stops all alerts, such as a full disk or a stalled pipeline. It sends straight to the
/// channels, since nothing can be put in the outbox meanwhile. Afterwards the outbox takes over: it gets the alarm for
/// whoever still lacks it, and the alarm's end.
/// </summary>
internal sealed class DirectAlarm(SiteSettings settings, Store store, Health health, TimeProvider clock)
    : BackgroundService
{
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestRetryDelay = TimeSpan.FromSeconds(15);

    private readonly ResiliencePipeline _retry = Backoff.Forever(
        clock,
        LongestRetryDelay,
        isPassing: _ => true,
        onFailure: _ => { }
    );

    /// <summary>Null while alerts can be stored.</summary>
    private Problem? ProblemThatStopsAlerts => health.Problems.FirstOrDefault(problem => problem.StopsAlerts);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            Problem? lasting = await WaitUntilSteadyAsync(problem => problem is not null, stoppingToken);
            Notice alarm = Raise(lasting!);
            Call[] calls = await TellUntilRecoveryAsync(alarm, stoppingToken);
            if (stoppingToken.IsCancellationRequested)
            {
                HandOverAtStop(alarm, calls);
                return;
            }

            await _retry.ExecuteAsync(
                _ =>
                {
                    store.Write(database => HandToOutbox(database, alarm, calls));
                    return ValueTask.CompletedTask;
                },
                stoppingToken
            );
        }
    }

    /// <summary>Waits until a condition has held without a break for as long as a fault must last.</summary>
    /// <returns>The problem that stops alerts at that moment, if there is one.</returns>
    private async Task<Problem?> WaitUntilSteadyAsync(Func<Problem?, bool> holds, CancellationToken cancellation)
    {
        long heldSince = clock.GetTimestamp();
        while (true)
        {
            Problem? problem = ProblemThatStopsAlerts;
            if (!holds(problem))
            {
                heldSince = clock.GetTimestamp();
            }
            else if (clock.GetElapsedTime(heldSince) >= settings.FaultAfter.ToTimeSpan())
            {
                return problem;
            }

            await Task.Delay(BetweenChecks, clock, cancellation);
        }
    }

    private Notice Raise(Problem problem)
    {
        Instant now = clock.Now();
        string id = AlertLife.NewId($"{Alert.FaultPrefix}{problem.Subject}", now);
        var alert = new Alert(id, null, Alert.SystemLevel, now) { Fault = $"{problem.Subject}: {problem.Text}" };
        return alert.Noticed(AlertEvent.Raised, now);
    }

    /// <summary>All channels are tried at once, so that one which is away holds up no other.</summary>
    /// <returns>How far they got, at the recovery or when it is cancelled.</returns>
    private async Task<Call[]> TellUntilRecoveryAsync(Notice alarm, CancellationToken cancellation)
    {
        using var recovered = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        IEnumerable<ChannelSettings> channels = settings.Channels.Where(channel => channel.WantsFaults);
        Task<Call[]> calls = Task.WhenAll(channels.Select(channel => TellAsync(channel, alarm, recovered.Token)));
        Task recovery = WaitUntilSteadyAsync(problem => problem is null, cancellation);
        await recovery.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await recovered.CancelAsync();
        return await calls;
    }

    private async Task<Call> TellAsync(ChannelSettings channel, Notice alarm, CancellationToken recovered)
    {
        using IChannel sender = IChannel.For(channel, clock);
        var text = new NoticeText(alarm, settings);
        Dictionary<string, Instant> taken = [];
        var receipts = new Receipts(onAdded: recipient => taken[recipient] = clock.Now());
        Task sending = _retry
            .ExecuteAsync(async token => await sender.SendAsync(text, receipts, token), recovered)
            .AsTask();
        await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return new Call(channel.Name, taken, IsComplete: sender.Recipients.All(receipts.Has));
    }

    /// <summary>Whoever frees a disk often reloads at once, and the next workers know of no alarm.</summary>
    private void HandOverAtStop(Notice alarm, Call[] calls)
    {
        if (ProblemThatStopsAlerts is not null)
        {
            return;
        }

        try
        {
            store.Write(database => HandToOutbox(database, alarm, calls));
        }
        catch (SqliteException)
        {
            // The store has failed again, so the fault has not ended.
        }
    }

    private void HandToOutbox(Database database, Notice alarm, Call[] calls)
    {
        string stream = ChannelQueue.StreamOf(alarm.Alert);
        long alarmRow = database.AppendNotice(alarm, isPublic: false);
        long endRow = database.AppendNotice(alarm.Alert.Noticed(AlertEvent.Cleared, clock.Now()), isPublic: false);
        foreach (Call call in calls)
        {
            foreach ((string recipient, Instant time) in call.Taken)
            {
                database.AddReceipt(alarmRow, call.Channel, recipient, time);
            }

            if (!call.IsComplete)
            {
                database.EnqueueForRest(call.Channel, alarmRow, stream, call.Taken.Keys);
            }

            database.Enqueue(call.Channel, OutboxKind.Notice, endRow, stream);
        }
    }

    /// <summary>How far the alarm got on one channel.</summary>
    /// <param name="Taken">When each recipient that has it took it.</param>
    private sealed record Call(string Channel, Dictionary<string, Instant> Taken, bool IsComplete);
}
