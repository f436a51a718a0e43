using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>Sends notices to people through one configured channel.</summary>
internal interface IChannel : IDisposable
{
    /// <summary>Each takes a notice or refuses it alone: mailboxes, or one web server. None is secret.</summary>
    IReadOnlyList<string> Recipients { get; }

    /// <summary>Whether a notice is worth sending only while it may wake someone, as a call is.</summary>
    bool OnlyRings => false;

    /// <summary>Makes the sender for a channel. There is one for each protocol, and not for each kind.</summary>
    /// <param name="store">Where it remembers what is under way. Null to keep that in memory.</param>
    static IChannel For(ChannelSettings settings, TimeProvider clock, Store? store = null) =>
        ChannelKinds.WithKey(settings.Kind) switch
        {
            PostingKind kind => new HttpChannel(kind, settings, clock),
            PagingKind kind => new PagingChannel(kind, settings, store, clock),
            MailKind => new MailChannel(settings, clock),
            _ => throw new NotSupportedException($"Nothing sends for channels of the kind '{settings.Kind}'."),
        };

    /// <summary>False for a notice that it has no good way to tell.</summary>
    bool Takes(Notice notice) => true;

    /// <summary>False if a recipient that lacks a notice may merely be waiting for it to arrive.</summary>
    bool IsFailing(string recipient) => true;

    /// <summary>Sends a notice to each recipient that has no receipt, and adds one for each that takes it.</summary>
    /// <exception cref="RefusedException">The link works, but the notice was refused for someone.</exception>
    /// <exception cref="UnfinishedException">It is not yet known to have reached someone.</exception>
    /// <exception cref="Exception">Any other means that the link has failed.</exception>
    Task SendAsync(NoticeText text, Receipts receipts, CancellationToken cancellation);
}
