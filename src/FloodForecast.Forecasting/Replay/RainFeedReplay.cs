using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Replay;

/// <summary>Works out the notices that a daemon would have sent about one rain gauge's stale forecasts.</summary>
internal sealed class RainFeedReplay(Gauge gauge, FaultRule rule, NetworkReplay network)
{
    private readonly InMemoryAlerts _alerts = new();
    private readonly RainForecastHistory _forecasts = network.ForecastsOf(gauge);

    /// <summary>Runs to the last reading of any gauge, once, and gives the notices oldest first.</summary>
    /// <param name="from">When the daemon starts, with no alert open.</param>
    public IReadOnlyList<Notice> Run(Instant from)
    {
        Instant started = network.StartAt(from);
        Instant end = network.LastArrival;
        var feed = new RainFeedRule(gauge, started);
        for (Instant now = started; now <= end; now = NextReview(feed, started, now))
        {
            Fault? fault = feed.FaultAt(_forecasts.At(now), now);
            _alerts.ReviewFaults(rule, new FaultEvidence(now, Uptime: now - started, fault is null ? [] : [fault]));
        }

        return _alerts.Sent;
    }

    /// <summary>The next time at which a forecast arrives or goes stale, or a wait ends.</summary>
    private Instant NextReview(RainFeedRule feed, Instant started, Instant now)
    {
        var next = new NextTime(now);
        next.Consider(_forecasts.NextAfter(now)?.Arrived);
        next.Consider(feed.FaultyFrom(_forecasts.At(now)));
        foreach (FaultTimer timer in _alerts.FaultTimers.Values)
        {
            next.Consider(started + timer.Since + rule.FaultAfter);
        }

        foreach (Alert open in _alerts.Open.Values)
        {
            next.Consider(ReminderRule.DueAt(open, rule.Policy));
        }

        return next.Earliest;
    }
}
