using FloodForecast.Forecasting;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Queueing;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;
using Polly;

namespace FloodForecast.Service.Delivery;

/// <summary>
/// Drains one sink's queue in the outbox, by the policy that all sinks share. Each sink has a worker of its own, so
/// none holds up another. An entry is removed only after it is sent, so it is delivered at least once.
/// </summary>
/// <remarks>
/// A try has one of four outcomes.
/// <list type="bullet">
/// <item>Delivered: the sink calls <see cref="Outbox.Delivered(Database, OutboxEntry)"/>.</item>
/// <item>The link failed: it throws, and all of it backs off. A <see cref="BusyException"/> says how long.</item>
/// <item>This entry was refused: it calls <see cref="Hold"/>, and the rest go on.</item>
/// <item>This entry can never be sent: it calls <see cref="SetAside"/>. A refused warning never is.</item>
/// </list>
/// </remarks>
/// <param name="sink">The queue's name, which is also the subject of its problems.</param>
/// <param name="destination">What a failure's message calls the other end. It must hold no secret.</param>
internal abstract class OutboxWorker(
    string sink,
    string destination,
    Store store,
    Health health,
    Meters meters,
    TimeProvider clock
) : BackgroundService
{
    private static readonly TimeSpan LongestRetryDelay = TimeSpan.FromSeconds(15);

    /// <summary>The <c>outbox</c> command changes the queue from another process, which cannot wake us.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(5);

    private readonly HoldSchedule _schedule = new(sink, store, clock);
    private readonly SinkHealth _health = new(sink, destination, health, clock);

    protected string Sink => sink;

    protected Store Store => store;

    protected TimeProvider Clock => clock;

    /// <summary>Tries some of what waits, and one held entry if any is due. It throws if the link fails.</summary>
    /// <returns>How long there is nothing more to do, unless something is queued.</returns>
    public async ValueTask<TimeSpan> WorkOnceAsync(CancellationToken cancellation)
    {
        try
        {
            bool hasDrained = await DrainOnceAsync(cancellation);
            if (hasDrained)
            {
                _health.LinkWorks();
            }

            await RetryOneAsync(cancellation);
            return hasDrained ? TimeSpan.Zero : Idle();
        }
        catch (UnreadableEntryException unreadable)
        {
            SetAside(unreadable.Entry, $"it cannot be read: {unreadable.Cause()}");
            return TimeSpan.Zero;
        }
        finally
        {
            _health.Review(store.Read(database => database.OldestHold(sink)), RecipientsWithHolds());
        }
    }

    /// <summary>Makes what is sent for an entry. If that fails, the entry is set aside and the rest go on.</summary>
    protected static T Compose<T>(OutboxEntry entry, Func<T> compose)
    {
        try
        {
            return compose();
        }
        catch (Exception failure) when (failure is not (SqliteException or OutOfMemoryException))
        {
            throw new UnreadableEntryException(entry, failure);
        }
    }

    /// <summary>Tries some of the entries that wait and are not held, and gives each its outcome.</summary>
    /// <returns>False if nothing was waiting.</returns>
    protected abstract ValueTask<bool> DrainOnceAsync(CancellationToken cancellation);

    /// <summary>Tries a held entry whose time has come, and gives it its outcome.</summary>
    protected abstract Task RetryAsync(OutboxEntry held, CancellationToken cancellation);

    /// <summary>Those for whom anything is held. Empty unless the sink has several recipients.</summary>
    protected virtual IReadOnlyList<string> RecipientsWithHolds() => [];

    /// <summary>Why the link failed, as a clause that is safe to log.</summary>
    protected virtual string Describe(Exception failure) => failure.Cause();

    /// <summary>Keeps a refused entry to be tried again later. It is a fault until nothing is held.</summary>
    /// <param name="reason">A clause that is safe to log. Null if it is merely on its way, which is no fault.</param>
    /// <param name="wait">The time until its next try, for a sink that paces itself.</param>
    protected void Hold(OutboxEntry entry, string? reason, TimeSpan? wait = null)
    {
        Instant until = wait is { } own ? clock.Now() + Duration.FromTimeSpan(own) : _schedule.Refused(entry);
        store.Write(database => database.Hold(entry, reason?.OneLine() ?? Holds.UnderWay, until));
        if (reason is not null)
        {
            CountRefusal(entry);
        }
    }

    /// <summary>Puts off the next try of a held entry, and leaves its reason as it is.</summary>
    protected void Postpone(OutboxEntry held)
    {
        Instant until = _schedule.Refused(held);
        store.Write(database => database.Postpone(held, until));
    }

    /// <summary>Keeps an entry that can never be sent. Only an operator has it tried again.</summary>
    /// <param name="reason">A clause that is safe to log.</param>
    protected void SetAside(OutboxEntry entry, string reason)
    {
        store.Write(database => database.SetAside(entry, reason.OneLine()));
        CountRefusal(entry);
        _health.SetAside(reason.OneLine());
    }

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        ResiliencePipeline retry = Backoff.Forever(clock, LongestRetryDelay, isPassing: _ => true, ReportFailure);
        while (!stoppingToken.IsCancellationRequested)
        {
            // This comes before the look at the queue, so that an entry added just after the look still wakes us.
            Task nextQueued = store.NextQueued(sink);
            TimeSpan idle = await retry.ExecuteAsync(WorkOnceAsync, stoppingToken);
            TimeSpan sleep = idle < LongestSleep ? idle : LongestSleep;
            Task woken = nextQueued.WaitAsync(sleep, clock, stoppingToken);
            await woken.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Ends the problems whose entries are gone, as after the <c>outbox</c> command.</summary>
    /// <returns>How long there is nothing to do.</returns>
    private TimeSpan Idle()
    {
        if (_health.IsSetAsideTold && store.Read(database => database.CountSetAside(sink)) == 0)
        {
            _health.NothingIsSetAside();
        }

        TimeSpan? untilRetry = _schedule.UntilNext();
        if (untilRetry is null)
        {
            _health.NothingWaits();
        }

        return untilRetry ?? LongestSleep;
    }

    private async Task RetryOneAsync(CancellationToken cancellation)
    {
        if (_schedule.Next() is not { } held)
        {
            return;
        }

        try
        {
            await RetryAsync(held, cancellation);
            _health.LinkWorks();
        }
        catch (Exception failure) when (failure is not UnreadableEntryException)
        {
            // It may be this entry that breaks the link, so the other held ones get their turn.
            Postpone(held);
            throw;
        }
    }

    /// <summary>An entry counts once, however often it is refused.</summary>
    private void CountRefusal(OutboxEntry entry)
    {
        if (!entry.IsHeld || entry.IsUnderWay)
        {
            meters.OutboxRefused.WithLabels(sink).Inc();
        }
    }

    private void ReportFailure(Exception failure) => _health.LinkFailed(Describe(failure));
}
