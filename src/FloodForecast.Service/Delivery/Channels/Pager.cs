using System.Security.Cryptography;
using System.Text;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>Gets notices to one recipient of a paging service: it sends, asks after it, and tries again.</summary>
internal sealed class Pager(
    PagingKind kind,
    ChannelSettings settings,
    Recipient recipient,
    PagingClient client,
    DispatchBook book,
    TimeProvider clock
)
{
    private const int DigestDigits = 12;

    private static readonly TimeSpan QuickLook = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SlowLook = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan AfterLinkFailure = TimeSpan.FromSeconds(15);

    /// <summary>What has not arrived by then is a fault. It is not sent again, since it may yet arrive.</summary>
    private static readonly Duration Overdue = Duration.FromMinutes(5);

    private static readonly Duration Lost = Duration.FromDays(1);

    private readonly string _settingsDigest = DigestOf(settings, recipient);
    private Recipient _recipient = recipient;
    private (long Began, Outcome.Busy Asked)? _rest;

    public string Name => _recipient.Name;

    /// <summary>Makes at most the one request that a notice needs next.</summary>
    /// <returns>Null once the recipient has it.</returns>
    public async Task<Lack?> AdvanceAsync(NoticeText text, CancellationToken cancellation)
    {
        Notice notice = text.Notice;
        List<Dispatch> sent = book.Of(ChannelQueue.StreamOf(notice.Alert), Name);
        Dispatch dispatch = sent.Find(one => one.Notice == notice.Id) ?? NewDispatch(notice);
        if (ReasonToWait(dispatch, sent) is { } lack)
        {
            return lack;
        }

        try
        {
            return dispatch.Ticket is null
                ? await SendAsync(text, dispatch, cancellation)
                : await EnquireAsync(notice, dispatch, cancellation);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            return LinkFailed(dispatch, failure);
        }
    }

    private static string DigestOf(ChannelSettings settings, Recipient recipient)
    {
        IEnumerable<string> shared = settings.Extras.Where(extra => extra.Key != "to").SelectMany(extra => extra.Value);
        string all = string.Join(
            '\n',
            [settings.Url.Reveal(), settings.Credential?.Reveal(), recipient.Address, .. shared]
        );
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(all)))[..DigestDigits];
    }

    private Dispatch NewDispatch(Notice notice) =>
        new(notice.Id, Name) { Supersedes = notice.IsUrgent || notice.Event.IsEnd() };

    /// <param name="sent">All of the recipient's dispatches in the stream.</param>
    private Lack? ReasonToWait(Dispatch dispatch, List<Dispatch> sent)
    {
        if (_rest is var (began, asked) && clock.GetElapsedTime(began) < asked.Wait)
        {
            return new Lack(Name, asked.Cause, asked.Wait - clock.GetElapsedTime(began));
        }

        if (dispatch.Ticket is not null || dispatch.Failure is null)
        {
            return null;
        }

        // Older news must not arrive after newer.
        bool isOvertaken = sent.Skip(sent.IndexOf(dispatch) + 1).Any(later => later.Supersedes);
        bool isDue = dispatch.Settings != _settingsDigest || RedialRule.IsDue(dispatch, kind.OnlyRings, clock.Now());
        return isDue && !isOvertaken ? null : new Lack(Name, dispatch.Failure, SlowLook);
    }

    private async Task<Lack?> SendAsync(NoticeText text, Dispatch dispatch, CancellationToken cancellation)
    {
        Outcome outcome = await PostAsync(text, cancellation);
        if (outcome is Outcome.Moved moved)
        {
            _recipient = _recipient with { Address = moved.Address };
            outcome = await PostAsync(text, cancellation);
        }

        int earlierTries = dispatch.Settings == _settingsDigest ? dispatch.Tries : 0;
        Dispatch tried = dispatch with { Tries = earlierTries + 1, Time = clock.Now(), Settings = _settingsDigest };
        return Record(text.Notice, tried, outcome);
    }

    private async Task<Outcome> PostAsync(NoticeText text, CancellationToken cancellation)
    {
        try
        {
            Post post = kind.Compose(settings, text.For(Name), _recipient);
            return (await client.AskAsync(post, answer => kind.Read(answer, text.Notice), cancellation))!;
        }
        catch (RefusedException refusal)
        {
            return new Outcome.Refused(refusal.Message);
        }
    }

    private async Task<Lack?> EnquireAsync(Notice notice, Dispatch dispatch, CancellationToken cancellation)
    {
        Outcome? Read(Answer answer) =>
            answer.Status == 404
                ? new Outcome.Undelivered("the service has no record of it")
                : kind.Read(answer, notice);

        Outcome outcome = (await client.AskAsync(kind.Enquire(settings, dispatch.Ticket!)!, Read, cancellation))!;
        if (outcome is not Outcome.Pending)
        {
            return Record(notice, dispatch, outcome);
        }

        bool isLost = AlertLife.Since(dispatch.Time, clock.Now()) >= Lost;
        return isLost ? Fail(notice, dispatch, "it never arrived", isRefused: false) : UnderWay(dispatch);
    }

    private Lack? Record(Notice notice, Dispatch dispatch, Outcome outcome)
    {
        switch (outcome)
        {
            case Outcome.Delivered { Ticket: { } ticket }:
                book.Save(new OpenPage(ticket, Name, notice.Alert.Id, notice.Alert.Escalated));
                return null;
            case Outcome.Delivered:
                return null;
            case Outcome.Pending pending:
                book.Save(ChannelQueue.StreamOf(notice.Alert), dispatch with { Ticket = pending.Ticket });
                return UnderWay(dispatch);
            case Outcome.Busy busy:
                TimeSpan wait = RetryAfter.Bounded(busy.Wait);
                _rest = (clock.GetTimestamp(), busy with { Wait = wait });
                return new Lack(Name, busy.Cause, wait);
            case Outcome.Refused refused:
                return Fail(notice, dispatch, refused.Cause, isRefused: true);
            case Outcome.Undelivered undelivered:
                return Fail(notice, dispatch, undelivered.Cause, isRefused: false);
            default:
                return Fail(notice, dispatch, "its address keeps changing", isRefused: false);
        }
    }

    private Lack Fail(Notice notice, Dispatch dispatch, string cause, bool isRefused)
    {
        Dispatch failed = dispatch with
        {
            Ticket = null,
            Time = clock.Now(),
            Failure = client.Redact(cause),
            IsRefused = isRefused,
        };
        book.Save(ChannelQueue.StreamOf(notice.Alert), failed);
        return new Lack(Name, failed.Failure, SlowLook);
    }

    /// <summary>An earlier try's failure stands until one arrives, so that its fault does not come and go.</summary>
    private Lack UnderWay(Dispatch dispatch)
    {
        bool isOverdue = AlertLife.Since(dispatch.Time, clock.Now()) >= Overdue;
        string? trouble = isOverdue ? "it was sent, but is not known to have arrived" : dispatch.Failure;
        return new Lack(Name, trouble, isOverdue ? SlowLook : QuickLook) { IsUnderWay = true };
    }

    private Lack LinkFailed(Dispatch dispatch, Exception failure)
    {
        string cause = client.Redact(failure.Cause());
        TimeSpan? rest = (failure as BusyException)?.Wait;
        Exception safe = rest is { } wait ? new BusyException(cause, wait) : new ServiceException(cause);
        return new Lack(Name, cause, rest ?? AfterLinkFailure)
        {
            IsUnderWay = dispatch.Ticket is not null,
            LinkFailure = dispatch.Tries == 0 ? safe : null,
        };
    }
}
