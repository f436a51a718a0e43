using FloodForecast.Formats.Notices;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>Sends one notice outside the outbox, for someone who waits to hear how it ended.</summary>
internal static class ChannelTrial
{
    /// <summary>It is less than the wait for a second try, so nobody is rung twice.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(100);

    /// <summary>Waits while the notice is on its way to anyone.</summary>
    /// <inheritdoc cref="IChannel.SendAsync" path="/exception"/>
    public static async Task SendToEndAsync(
        this IChannel sender,
        NoticeText text,
        Receipts receipts,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        long began = clock.GetTimestamp();
        while (true)
        {
            try
            {
                await sender.SendAsync(text, receipts, cancellation);
                return;
            }
            catch (UnfinishedException unfinished)
                when (unfinished.IsUnderWay && clock.GetElapsedTime(began) < Patience)
            {
                await Task.Delay(unfinished.Wait, clock, cancellation);
            }
        }
    }
}
