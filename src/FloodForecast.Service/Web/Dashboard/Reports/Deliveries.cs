using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Delivery.Channels;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Reports;

/// <summary>Tells who took each of a flood's notices from this daemon, and who did not.</summary>
internal sealed class Deliveries(PageSource source, FloodRecord flood, ReportWords words)
{
    /// <summary>The most of one channel's queue that is searched.</summary>
    private const int MostEntries = 1000;

    private readonly List<Receipt> _receipts = source.Database.ReceiptsOf(flood.Alert.Id);

    public ReportedNotice Report(Notice notice)
    {
        var text = new NoticeText(notice, source.Settings);
        string[] told = [.. _receipts.Where(receipt => receipt.Notice.Id == notice.Id).Select(InWords)];
        string untold = notice.Alert.IsMuted ? "Not sent, because of a silence." : "No delivery is on record.";
        string facts = string.Join(' ', text.FullFacts);
        return new ReportedNotice(words.Time(notice.Time), text.Title, facts, told, told.Length == 0 ? untold : null);
    }

    /// <summary>It goes by today's channels, since the store does not keep a past configuration.</summary>
    public string[] Unreached() => [.. source.Settings.Channels.Where(WasCalledOn).SelectMany(UnreachedOn)];

    /// <summary>A channel that waits is owed nothing if the alert is answered in time.</summary>
    private bool WasCalledOn(ChannelSettings channel) =>
        flood.Notices.Any(notice =>
            notice.Alert.PassedTo.Contains(channel.Name)
            || (
                channel.Wants(notice.Alert)
                && source.Settings.WaitOf(channel, notice.Alert, notice.Time) == Duration.Zero
            )
        );

    private IEnumerable<string> UnreachedOn(ChannelSettings channel)
    {
        using IChannel sender = IChannel.For(channel, TimeProvider.System);
        IEnumerable<string> reached = _receipts.Where(one => one.Channel == channel.Name).Select(one => one.Recipient);
        foreach (string recipient in sender.Recipients.Except(reached, StringComparer.OrdinalIgnoreCase))
        {
            yield return $"{recipient}, by {channel.Name}: no notice is on record as delivered.";
        }

        ListedEntry[] queued =
        [
            .. source.Database.ListEntries(channel.Name, MostEntries).Where(entry => entry.Subject == flood.Alert.Id),
        ];
        if (queued.Length > 0)
        {
            string count = queued.Length == 1 ? "1 notice" : $"{queued.Length} notices";
            yield return $"{channel.Name} has yet to deliver {count}. {queued[0].Reason}".TrimEnd();
        }
    }

    private string InWords(Receipt receipt)
    {
        Duration wait = Duration.Max(Duration.Zero, receipt.Time - receipt.Notice.Time);
        return $"{receipt.Recipient}, by {receipt.Channel}: {words.Time(receipt.Time)}, after {wait.Brief()}";
    }
}

/// <summary>One notice in a flood's report.</summary>
/// <param name="Told">A line for each recipient that took it.</param>
/// <param name="Untold">Says that none did, or is null.</param>
internal sealed record ReportedNotice(string When, string Title, string Facts, string[] Told, string? Untold);
