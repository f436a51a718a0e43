using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Connections;
using MailKit;
using MailKit.Net.Smtp;
using MimeKit;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>
/// Sends notices by SMTP. Each recipient has a transaction of its own, since a server has only one answer to the text
/// of a message, however many it is for (RFC 5321, 3.3).
/// </summary>
internal sealed class MailChannel(ChannelSettings settings, TimeProvider clock) : IChannel
{
    private const int TimeoutMilliseconds = 30_000;

    /// <summary>In SMTP, a failure with a lower code is a passing one.</summary>
    private const int FirstPermanentStatus = 500;

    private const string LoginAdvice = "For a login give 'username' and 'password', and for TLS smtps:// or 'tls'";

    private readonly MailServer _server = new(settings);
    private readonly MailboxAddress? _from = MailKind.Sender(settings);
    private readonly string? _flaw = new MailKind().FlawIn(settings);
    private readonly MailboxAddress[] _to = MailKind.Recipients(settings);

    /// <summary>They go last, since a failure may be a slow one.</summary>
    private readonly FailingMailboxes _failing = new(clock);

    public IReadOnlyList<string> Recipients => [.. _to.Select(mailbox => mailbox.Address)];

    private MailboxAddress From => _from ?? throw new ServiceException(MailKind.SenderFlaw);

    public async Task SendAsync(NoticeText text, Receipts receipts, CancellationToken cancellation)
    {
        using var client = new TlsSmtpClient { Timeout = TimeoutMilliseconds, Tls = settings.Tls };
        List<Failure> failures = [];
        foreach (MailboxAddress mailbox in InTurn(receipts))
        {
            // While nobody has the notice, it may be the whole server that hangs, and its recovery must be seen.
            if (receipts.Recipients.Count > 0 && _failing.CauseOfRest(mailbox.Address) is { } cause)
            {
                failures.Add(new Failure(mailbox.Address, cause, IsPermanent: false));
            }
            else if (await TryAsync(client, text, mailbox, cancellation) is { } failure)
            {
                failures.Add(failure);
            }
            else
            {
                receipts.Add(mailbox.Address);
            }
        }

        // Nothing depends on how the goodbye goes.
        await client.DisconnectAsync(quit: true, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        RequireNone(failures);
        if (_flaw is not null)
        {
            throw new RefusedException(_flaw);
        }
    }

    /// <summary>There is nothing to close, since each notice has a connection of its own.</summary>
    public void Dispose() { }

    private static string Describe(SmtpCommandException refusal) => $"{(int)refusal.StatusCode} {refusal.Cause()}";

    private static string Describe(IGrouping<string, Failure> alike) =>
        $"{string.Join(", ", alike.Select(failure => failure.Address))}: {alike.Key}";

    private MailboxAddress[] InTurn(Receipts receipts) =>
        [
            .. _to.Where(mailbox => !receipts.Has(mailbox.Address))
                .OrderBy(mailbox => _failing.Contains(mailbox.Address)),
        ];

    /// <inheritdoc cref="SubmitAsync"/>
    private async Task<Failure?> TryAsync(
        SmtpClient client,
        NoticeText text,
        MailboxAddress mailbox,
        CancellationToken cancellation
    )
    {
        using MimeMessage message = NoticeMail.Of(text.For(mailbox.Address), From, _to);
        if (!client.IsConnected)
        {
            await _server.LogInAsync(client, cancellation);
        }

        long began = clock.GetTimestamp();
        Failure? failure = await SubmitAsync(client, message, mailbox, cancellation);
        if (failure is null)
        {
            _failing.Passed(mailbox.Address);
        }
        else
        {
            _failing.Failed(mailbox.Address, failure.Cause, began);
        }

        return failure;
    }

    /// <returns>Null if the server has taken the message.</returns>
    private async Task<Failure?> SubmitAsync(
        SmtpClient client,
        MimeMessage message,
        MailboxAddress mailbox,
        CancellationToken cancellation
    )
    {
        try
        {
            await client.SendAsync(message, From, [mailbox], cancellation);
            return null;
        }
        catch (SmtpCommandException refusal) when (refusal.ErrorCode == SmtpErrorCode.SenderNotAccepted)
        {
            throw new ServiceException($"it refused mail from {From.Address}: {Describe(refusal)}");
        }
        catch (SmtpCommandException refusal)
        {
            return new Failure(mailbox.Address, Describe(refusal), (int)refusal.StatusCode >= FirstPermanentStatus);
        }
        catch (ServiceNotAuthenticatedException refusal)
        {
            // A server may want this only for addresses that it must relay.
            await client.DisconnectAsync(quit: false, cancellation);
            return new Failure(mailbox.Address, $"{refusal.Cause()}. {LoginAdvice}", IsPermanent: false);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            // A server may hang or hang up over one address, so the next gets a new connection.
            await client.DisconnectAsync(quit: false, cancellation);
            return new Failure(mailbox.Address, failure.Cause(), IsPermanent: false);
        }
    }

    private void RequireNone(List<Failure> failures)
    {
        if (failures.Count == 0)
        {
            return;
        }

        string reason = string.Join("; ", failures.GroupBy(failure => failure.Cause).Select(Describe));
        bool isOutage = failures.Count == _to.Length && !failures.Exists(failure => failure.IsPermanent);
        throw isOutage ? new ServiceException(reason) : new RefusedException(reason);
    }

    private sealed record Failure(string Address, string Cause, bool IsPermanent);
}
