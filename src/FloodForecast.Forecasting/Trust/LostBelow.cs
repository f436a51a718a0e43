using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// What a forecast allows for the loss of a gauge below. Its level is held and the tide runs on, so the median stays.
/// But a surge may come or go unseen, so the band opens with the lead.
/// </summary>
internal static class LostBelow
{
    /// <summary>The loss counts in full after this long, so that one late reading costs little.</summary>
    private const double FullLossHours = 3;

    /// <summary>A surge has done most of what it will in this time.</summary>
    private const double SurgeHours = 24;

    /// <summary>
    /// How far the backwater may move unseen in some hours, m. Zero if every gauge below is reporting.
    /// </summary>
    private static double UnseenChange(RoutedForecast outlook, double hours)
    {
        long time = outlook.Now.ToUnixTimeMilliseconds();
        double growth = Math.Sqrt(Math.Min(hours, SurgeHours) / BackwaterModel.ChangeHours);
        double unseen = 0;
        foreach (Backwater backwater in outlook.Local.Below?.Backwaters ?? [])
        {
            if (backwater.Feed.IsSilentAt(time))
            {
                double silentHours = (double)(time - backwater.Feed.Newest) / NodaConstants.MillisecondsPerHour;
                unseen += Blindness.Ramp(silentHours, FullLossHours) * growth * backwater.Model.LargeChange;
            }
        }

        return unseen;
    }

    /// <summary>Widens both sides of a band, which are indexed by lead with the present at 0.</summary>
    public static void Widen(RoutedForecast outlook, Duration step, Span<double> below, Span<double> above)
    {
        if (outlook.Local.Below is null)
        {
            return;
        }

        for (int lead = 1; lead < below.Length; lead++)
        {
            double unseen = UnseenChange(outlook, lead * step.TotalHours);
            below[lead] = double.Hypot(below[lead], unseen);
            above[lead] = double.Hypot(above[lead], unseen);
        }
    }
}
