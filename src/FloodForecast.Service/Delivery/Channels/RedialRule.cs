using FloodForecast.Forecasting.Alerts;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>When a notice that did not arrive is sent again. Each try costs money and rings a phone.</summary>
internal static class RedialRule
{
    private static readonly Duration[] QuickWaits = [Duration.FromMinutes(2), Duration.FromMinutes(5)];

    private static readonly Duration SlowWait = Duration.FromDays(1);

    /// <param name="onlyRings">Whether the notice is of no use once the quick tries are over.</param>
    public static bool IsDue(Dispatch failed, bool onlyRings, Instant now)
    {
        Duration waited = AlertLife.Since(failed.Time, now);
        if (!failed.IsRefused && failed.Tries <= QuickWaits.Length)
        {
            return waited >= QuickWaits[failed.Tries - 1];
        }

        return !onlyRings && waited >= SlowWait;
    }
}
