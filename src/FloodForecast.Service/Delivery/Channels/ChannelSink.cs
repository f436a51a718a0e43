using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>
/// Sends one channel its notices, one at a time. Each gauge's notices stay in order, and the gauge with the newest
/// notice goes first, so that a new warning passes the others' backlog. A refused notice is held for the recipients
/// that lack it, until they take it or a newer one of its stream.
/// </summary>
internal sealed class ChannelSink : OutboxWorker
{
    private readonly SiteSettings _settings;
    private readonly AlertingRole _role;
    private readonly IChannel _sender;
    private readonly ReceiptBook _receipts;
    private readonly Suspects _suspects = new();

    public ChannelSink(
        ChannelSettings channel,
        SiteSettings settings,
        AlertingRole role,
        Store store,
        Health health,
        Meters meters,
        TimeProvider clock
    )
        : base(channel.Name, channel.Host, store, health, meters, clock)
    {
        _settings = settings;
        _role = role;
        _sender = IChannel.For(channel, clock, store);
        _receipts = new ReceiptBook(channel.Name, _sender.Recipients, store, clock);
    }

    /// <summary>While the other daemon of a pair notifies, floods wait here, and only faults are sent.</summary>
    private string StreamPrefix => _role.IsOn ? "" : Alert.FaultPrefix;

    public override void Dispose()
    {
        _sender.Dispose();
        base.Dispose();
    }

    protected override async ValueTask<bool> DrainOnceAsync(CancellationToken cancellation)
    {
        if (
            Store.Read(database => database.NextOfNewestStream(Sink, _suspects.LastStream, StreamPrefix))
            is not { } next
        )
        {
            return false;
        }

        try
        {
            await SendAfterHeldWarningAsync(next, cancellation);
        }
        catch (Exception failure) when (MayBeTheNoticesFault(failure, cancellation))
        {
            if (_suspects.IsToBlame(next))
            {
                HoldWithReceipts(next, Describe(failure));
                return true;
            }

            _suspects.Failed(next);
            bool hasServerAnswered = failure is ServiceException;
            if (!(hasServerAnswered && _suspects.HasLinkLongFailed && await OvertakeAsync(next, cancellation)))
            {
                throw;
            }
        }

        return true;
    }

    protected override async Task RetryAsync(OutboxEntry held, CancellationToken cancellation)
    {
        if (!held.Stream.StartsWith(StreamPrefix, StringComparison.Ordinal))
        {
            Postpone(held);
            return;
        }

        if (await SendAfterHeldWarningAsync(held, cancellation))
        {
            // What was wrong has been mended, so the rest of this alert's story should not wait.
            Store.Write(database => database.Hasten(Sink, held.Stream));
        }
    }

    protected override IReadOnlyList<string> RecipientsWithHolds()
    {
        IReadOnlyList<string> recipients = _sender.Recipients;
        IEnumerable<string> failing = recipients.Where(_sender.IsFailing);
        return recipients.Count > 1 ? Store.Read(database => database.LackingHeld(Sink, failing)) : [];
    }

    private static bool MayBeTheNoticesFault(Exception failure, CancellationToken cancellation) =>
        failure is not (BusyException or UnreadableEntryException) && !cancellation.IsCancellationRequested;

    /// <summary>
    /// Whether a notice makes the earlier ones of its stream needless. One that neither rings nor ends its alert, such
    /// as an acknowledgement, is a poor stand-in for a warning.
    /// </summary>
    private static bool StandsAlone(Notice? notice) => notice is not null && (notice.IsUrgent || notice.Event.IsEnd());

    private static bool StopsRinging(Notice notice) => notice.Event == AlertEvent.Acknowledged || notice.Event.IsEnd();

    /// <summary>
    /// With no other stream to put the link to the test, a notice that breaks it would block its own for ever. So the
    /// newest one behind it that stands alone is tried.
    /// </summary>
    /// <returns>Whether that has got further.</returns>
    private async Task<bool> OvertakeAsync(OutboxEntry blocker, CancellationToken cancellation)
    {
        foreach (OutboxEntry entry in Store.Read(database => database.WaitingBehind(Sink, blocker)))
        {
            Notice? notice = Store.Read(database => NoticeOf(database, entry));
            if (StandsAlone(notice))
            {
                return await SendAsync(entry, notice, cancellation);
            }
        }

        return false;
    }

    /// <summary>Unless a notice stands alone, any warning that it would supersede is tried once more first.</summary>
    /// <returns>Whether the entry's own notice has got further.</returns>
    private async Task<bool> SendAfterHeldWarningAsync(OutboxEntry entry, CancellationToken cancellation)
    {
        Notice? notice = Store.Read(database => NoticeOf(database, entry));
        if (notice is not null && !IsWorthSending(entry, notice))
        {
            PassOver(entry, notice);
            return false;
        }

        if (!StandsAlone(notice) && Store.Read(database => HeldWarningBefore(database, entry)) is { } warning)
        {
            try
            {
                await SendAsync(warning.Entry, warning.Notice, cancellation);
            }
            catch (Exception failure) when (MayBeTheNoticesFault(failure, cancellation))
            {
                // If it is the link that has failed, the newer notice finds that too.
            }
        }

        return await SendAsync(entry, notice, cancellation);
    }

    /// <summary>After an outage, nobody is called for each notice that waited, or for a past flood.</summary>
    private bool IsWorthSending(OutboxEntry entry, Notice notice)
    {
        bool IsOvertaken(Database database) =>
            database
                .WaitingBehind(Sink, entry)
                .Select(later => database.ReadableNotice(later.Item))
                .Any(later => later is not null && (later.IsUrgent || StopsRinging(later)));

        return _sender.Takes(notice) && !(_sender.OnlyRings && Store.Read(IsOvertaken));
    }

    /// <summary>A notice that is not sent supersedes nothing, unless it leaves nobody to be woken.</summary>
    private void PassOver(OutboxEntry entry, Notice notice)
    {
        Store.Write(database =>
        {
            if (StopsRinging(notice))
            {
                database.DropHeldBefore(Sink, entry);
            }

            database.Finish(entry);
            TellOtherDaemon(database, notice);
        });
        _receipts.Forget(entry);
        _suspects.Forget(entry);
    }

    private WaitingNotice? HeldWarningBefore(Database database, OutboxEntry entry)
    {
        foreach (OutboxEntry held in database.HeldBefore(Sink, entry))
        {
            if (NoticeOf(database, held) is { IsUrgent: true } warning)
            {
                return new WaitingNotice(held, warning);
            }
        }

        return null;
    }

    /// <summary>A notice whose wording fails does so here, and not in the sending, which is tried for ever.</summary>
    /// <returns>Null if it has been dropped from the store, so that there is nothing to send.</returns>
    private Notice? NoticeOf(Database database, OutboxEntry entry) => Compose(entry, () =>
        {
            Notice? notice = database.NoticeById(entry.Item);
            if (notice is not null)
            {
                _ = NoticePayloads.Plain(new NoticeText(notice, _settings));
            }

            return notice;
        });

    /// <returns>Whether it has got further: to all its recipients, or at least to one more.</returns>
    private async Task<bool> SendAsync(OutboxEntry entry, Notice? notice, CancellationToken cancellation)
    {
        if (notice is null)
        {
            Store.Write(database => database.Finish(entry));
            return false;
        }

        var text = new NoticeText(notice, _settings) { LinkMaker = recipient => LinkFor(recipient, entry, notice) };
        Receipts receipts = _receipts.Open(entry);
        int reachedBefore = receipts.Recipients.Count;
        try
        {
            await _sender.SendAsync(text, receipts, cancellation);
            TakeOffQueue(entry, notice);
        }
        catch (Exception shortfall) when (shortfall is RefusedException or UnfinishedException)
        {
            var unfinished = shortfall as UnfinishedException;
            HoldWithReceipts(entry, unfinished is null ? shortfall.Message : unfinished.Trouble, unfinished?.Wait);
            if (receipts.Recipients.Count == reachedBefore)
            {
                return false;
            }

            Store.Write(database => TellOtherDaemon(database, notice));
        }

        _suspects.Passed(entry);
        return true;
    }

    /// <returns>Null if there is nothing to acknowledge.</returns>
    private string? LinkFor(string recipient, OutboxEntry entry, Notice notice)
    {
        try
        {
            string? path = Store.LinkPath(entry.Item, notice, recipient, Clock.Now());
            return path is null ? null : _settings.Link(path);
        }
        catch (SqliteException)
        {
            // A warning with no link is better than none. The store's failure is a fault of its own.
            return null;
        }
    }

    /// <summary>The other daemon of a pair must learn who needs a notice no longer.</summary>
    private void TellOtherDaemon(Database database, Notice notice) =>
        MqttQueue.EnqueueHandover(database, _settings, notice.Alert);

    /// <inheritdoc cref="OutboxWorker.Hold"/>
    private void HoldWithReceipts(OutboxEntry entry, string? reason, TimeSpan? wait = null)
    {
        _receipts.Close(entry);
        _suspects.Forget(entry);
        Hold(entry, reason, wait);
        if (Store.Read(database => NoticeOf(database, entry))?.Event.IsEnd() == true)
        {
            // A mailbox that is mended next month must not be rung for a flood that is over.
            Store.Write(database => database.DropHeldBefore(Sink, entry));
        }
    }

    private void TakeOffQueue(OutboxEntry entry, Notice notice)
    {
        Store.Write(database =>
        {
            database.Delivered(entry);
            _receipts.Log(database);
            TellOtherDaemon(database, notice);
        });
        _receipts.Forget(entry);
    }
}
