using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// An operator may close a flood alert that its gauge cannot clear. What they knew then raises no other, and anything
/// new does.
/// </summary>
internal static class ClosingRule
{
    /// <param name="open">With today's figures, from <see cref="FloodRule.AsItStands"/>.</param>
    public static AlertChange Close(Alert open, Closure closure) =>
        new(open.Gauge, open with { Closure = closure }, AlertEvent.Closed);

    /// <summary>The evidence, less what was known when the gauge's last alert was closed, if it was.</summary>
    public static Evidence NewSince(Notice? last, Evidence evidence, AlertPolicy policy)
    {
        if (last is not { Event: AlertEvent.Closed, Alert.ExpectedFlood: { } known })
        {
            return evidence;
        }

        bool isReadingNew = IsReadingNew(known, evidence, policy);
        bool isForecastNew = IsForecastNew(last.Time, evidence, policy, isReadingNew);
        return evidence with
        {
            Present = isReadingNew ? evidence.Present : null,
            Late = isReadingNew ? evidence.Late : null,
            Forecast = isForecastNew ? evidence.Forecast : null,
            LateForecast = isForecastNew ? evidence.LateForecast : null,
        };
    }

    /// <summary>A sensor that repeats itself says nothing new, and a doubted one only if it reads higher.</summary>
    private static bool IsReadingNew(ExpectedFlood known, Evidence evidence, AlertPolicy policy)
    {
        if (known.Present is null || evidence.Last is null)
        {
            return true;
        }

        double rise = evidence.Last.Stage - known.Present.Stage;
        bool isHigher = policy.RisesByUpdates(known.Present.Stage, evidence.Last.Stage);
        bool isStillDoubted = evidence.Doubt is not null && known.Doubt is not null;
        bool isRepeat = isStillDoubted ? !isHigher : rise == 0 && !known.IsLate;
        return evidence.Last.Time > known.Present.Time && !isRepeat;
    }

    /// <summary>
    /// A forecast goes on from a lost gauge's last reading. So it is new only if all its upstream gauges have reported
    /// since, or if some gauge has and it shows a rise.
    /// </summary>
    private static bool IsForecastNew(Instant closed, Evidence evidence, AlertPolicy policy, bool isReadingNew)
    {
        Forecast? forecast = evidence.CredibleForecast;
        if (forecast is null || evidence.Upstream is null || forecast.Issued <= closed)
        {
            return false;
        }

        bool hasAnyNews = evidence.Upstream.AnyUntil > closed || (isReadingNew && evidence.IsSighted);
        bool showsRise = policy.RisesByUpdates(forecast.Stages[0], forecast.Stages.Max());
        return evidence.Upstream.AllUntil > closed || (hasAnyNews && showsRise);
    }
}
