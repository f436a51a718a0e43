using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Pipeline.Alerts;

/// <summary>
/// Has alerts reviewed at the right times. A gauge with news is reviewed at once. Each second there is also a round,
/// of the open alerts, the missed floods, the silent gauges, the faults and the escalations. It is for the pipeline's
/// one thread.
/// </summary>
internal sealed class GaugeWatch(
    SiteSettings settings,
    FloodWatch floods,
    FaultWatch faults,
    EscalationWatch escalations,
    AlertingRole role,
    Health health,
    TimeProvider clock
)
{
    private readonly GaugeFaultWatch _gaugeFaults = new(settings, health, started: clock.Now());
    private readonly ReviewThrottle _throttle = new(clock);
    private readonly Dictionary<string, WatchedGauge> _gauges = settings.Gauges.ToDictionary(
        gauge => gauge.Id,
        gauge => new WatchedGauge(gauge, settings.LimitsOf(gauge), clock)
    );

    private readonly RainFeedWatch[] _rainFeeds =
    [
        .. settings
            .Gauges.Where(gauge => gauge.ForecastFeed is not null)
            .Select(gauge => new RainFeedWatch(gauge, health, started: clock.Now())),
    ];

    /// <summary>Whether <see cref="Review"/> has anything to do.</summary>
    public bool IsDue => _throttle.IsRoundDue || _gauges.Values.Any(watched => watched.NeedsReview);

    /// <summary>Marks where each new gauge's history ends, before any new reading can be taken for history.</summary>
    public void Resume(Database database)
    {
        foreach (Gauge gauge in settings.Gauges.Where(gauge => database.ExaminedUntil(gauge.Id) is null))
        {
            FloodWatch.MarkExamined(database, gauge);
        }

        foreach (WatchedGauge watched in _gauges.Values)
        {
            watched.Recall(database);
        }
    }

    /// <summary>Notes that a gauge has a new reading or a new forecast.</summary>
    public void Touch(string gauge)
    {
        _gauges[gauge].Touch();
        foreach (Gauge first in settings.BackedUpBy(gauge))
        {
            _gauges[first.Id].NeedsReview = true;
        }
    }

    /// <summary>Notes that the clock has been set back.</summary>
    public void SetBack(Duration span)
    {
        foreach (WatchedGauge watched in _gauges.Values)
        {
            watched.SetBack(span);
        }
    }

    /// <inheritdoc cref="FloodWatch.Undo"/>
    public void Undo(Database database, Gauge gauge, Slip slip, Instant now)
    {
        if (role.IsOn)
        {
            floods.Undo(database, gauge, slip, now);
        }
    }

    /// <param name="isCatchingUp">
    /// Says whether a gauge's reach has steps still to take, so that its latest forecast is not yet the present one.
    /// </param>
    public void Review(Database database, Instant now, Func<string, bool> isCatchingUp)
    {
        bool isRound = _throttle.IsRoundDue;
        if (!isRound && _throttle.IsResting)
        {
            return;
        }

        long began = clock.GetTimestamp();
        ReviewRole(database);
        List<Alert> inFlood = isRound ? OpenFloods(database) : [];
        ReviewRemovedGauges(database, inFlood, now);
        ReviewGauges(database, GaugesToReview(inFlood, isRound, isCatchingUp), now);
        _throttle.NoteReview(began);

        if (isRound)
        {
            _throttle.NoteRound();
            Dictionary<string, Alert> open = database.OpenAlerts();
            SettleGauges(database, open, now, isCatchingUp);
            ReviewRainFeeds(database, now);
            faults.Review(database, open, now);
            ReviewEscalations(database, now);
            floods.ReviewCapFeed(database, open.Values, now);
        }
    }

    private static List<Alert> OpenFloods(Database database) =>
        [.. database.OpenAlerts().Where(open => !AlertSubject.IsFault(open.Key)).Select(open => open.Value)];

    /// <summary>A daemon that has just come on duty looks at every gauge, and sends all that is waiting.</summary>
    private void ReviewRole(Database database)
    {
        bool hasJustComeOn = role.Review();
        if (!hasJustComeOn)
        {
            return;
        }

        foreach (WatchedGauge watched in _gauges.Values)
        {
            watched.NeedsReview = true;
        }

        database.QueuedSinks.UnionWith(Queues.Of(settings));
        if (settings.StandbyFor is not null)
        {
            MqttQueue.Refresh(database, settings);
        }
    }

    private void ReviewEscalations(Database database, Instant now)
    {
        foreach ((string subject, Alert open) in role.IsOn ? escalations.Unanswered(database) : [])
        {
            escalations.Review(database, subject, open, now);
        }
    }

    private void ReviewRainFeeds(Database database, Instant now)
    {
        foreach (RainFeedWatch feed in _rainFeeds)
        {
            if (database.Attempt(() => feed.Report(database, now)) is { } failure)
            {
                health.Report(new Problem(feed.Subject, $"the stored one cannot be read: {failure.Cause()}."));
            }
        }
    }

    private void ReviewRemovedGauges(Database database, List<Alert> inFlood, Instant now)
    {
        foreach (Alert open in inFlood.Where(open => role.IsOn && !_gauges.ContainsKey(open.Gauge!)))
        {
            floods.ReviewRemoved(database, open, now);
        }
    }

    private List<WatchedGauge> GaugesToReview(List<Alert> inFlood, bool isRound, Func<string, bool> isCatchingUp)
    {
        // A late reading raises an alert once it has proved to be the last of its backlog.
        IEnumerable<WatchedGauge> withNews = _gauges.Values.Where(one =>
            one.NeedsReview || (isRound && one.IsInBacklog)
        );
        var alerted = inFlood.Select(open => _gauges.GetValueOrDefault(open.Gauge!)).OfType<WatchedGauge>();
        return [.. withNews.Union(alerted).Where(one => !isCatchingUp(one.Gauge.Id))];
    }

    private void ReviewGauges(Database database, List<WatchedGauge> gauges, Instant now)
    {
        var recent = new RecentReadingsCache(database);
        foreach (WatchedGauge watched in gauges)
        {
            Isolate(database, "alerts", watched.Gauge, () => ReviewGauge(database, watched, recent, now));
        }
    }

    private void ReviewGauge(Database database, WatchedGauge watched, RecentReadingsCache recent, Instant now)
    {
        watched.Read(recent.Of(watched.Gauge.Id), now);
        _gaugeFaults.ReadDoubts(database, watched.Gauge.Id);
        _gaugeFaults.CompareWithBackup(watched.Gauge, recent.Of);
        if (role.IsOn)
        {
            floods.Review(database, watched.Gauge, now, recent.Of, watched.IsInBacklog);
        }

        database.AfterCommit(() => watched.NeedsReview = false);
    }

    /// <summary>
    /// A failure on one gauge's readings is a fault of its own, and keeps no other gauge from alerting.
    /// </summary>
    private void Isolate(Database database, string what, Gauge gauge, Action work)
    {
        string subject = $"{what} of {gauge.Id}";
        if (database.Attempt(work) is { } failure)
        {
            string text = $"they cannot be worked out, so watch {gauge.Name} yourself: {failure.Cause()}.";
            health.Report(new Problem(subject, text, StopsForecasts: true));
        }
        else
        {
            health.Clear(subject, "they are worked out again.");
        }
    }

    /// <summary>
    /// Does what waits for a gauge's readings to pause, so that a backlog gets one summary and its gauge is not called
    /// silent meanwhile.
    /// </summary>
    private void SettleGauges(
        Database database,
        Dictionary<string, Alert> open,
        Instant now,
        Func<string, bool> isCatchingUp
    )
    {
        foreach (WatchedGauge watched in _gauges.Values)
        {
            bool isBacklogOver = (watched.HasPaused && !watched.IsInBacklog) || watched.IsUpToDateAt(now);
            if (watched.NeedsSummary && isBacklogOver && !isCatchingUp(watched.Gauge.Id))
            {
                Isolate(database, "missed floods", watched.Gauge, () => Summarise(database, watched, now));
            }

            _gaugeFaults.Report(watched, open, now);
        }
    }

    private void Summarise(Database database, WatchedGauge watched, Instant now)
    {
        if (role.IsOn)
        {
            floods.SummariseMissed(database, watched.Gauge, now);
        }
        else if (role.IsStandingBy)
        {
            FloodWatch.MarkExamined(database, watched.Gauge);
        }
        else
        {
            // A primary that is about to come on duty keeps the summary until it has.
            return;
        }

        database.AfterCommit(() => watched.NeedsSummary = false);
    }
}
