using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Replay;

/// <summary>
/// Works out the flood notices that a daemon would have sent for one gauge, with nobody acknowledging. A daemon looks
/// at its alerts every second. This looks only when something can have changed: a reading arrives or goes stale, a
/// forecast is issued, or the wait for a reminder or an update ends.
/// </summary>
internal sealed class FloodAlertReplay
{
    private readonly InMemoryAlerts _alerts = new();
    private readonly ReplayedEvidence _evidence;
    private readonly IssueTimes? _issueTimes;
    private readonly GaugeLimits _limits;
    private readonly Instant _end;
    private Instant _now;
    private Duration _patience;

    /// <param name="reach">The reach whose forecasts will be added, or null to warn by readings alone.</param>
    /// <param name="from">When the daemon starts, with no alert open. Earlier readings are its history.</param>
    public FloodAlertReplay(Gauge gauge, Reach? reach, GaugeLimits limits, NetworkReplay network, Instant from)
    {
        Gauge = gauge;
        _limits = limits;
        _evidence = new ReplayedEvidence(gauge, reach, network);
        _issueTimes = reach is null ? null : new IssueTimes(reach, network);
        _end = network.LastArrival;
        _now = network.StartAt(from) - Duration.Epsilon;
        _evidence.At(_now);
    }

    /// <summary>Raised with the evidence each time that the alert has been looked at.</summary>
    public event Action<Evidence>? Reviewed;

    public Gauge Gauge { get; }

    /// <summary>The notices so far, oldest first.</summary>
    public IReadOnlyList<Notice> Notices => _alerts.Sent;

    /// <summary>
    /// Set this if only one forecast in each such period will be added. The alert is then looked at only with each
    /// forecast, which is quick, but sees a flood later than a daemon would.
    /// </summary>
    public Duration? SampledEvery { get; init; }

    /// <inheritdoc cref="ReplayedEvidence.Others"/>
    public IReadOnlyList<ArrivingForecasts> Others
    {
        get => _evidence.Others;
        init => _evidence.Others = value;
    }

    /// <summary>Where to note when the alert is open, for a later replay of the gauges' faults.</summary>
    public FloodTimeline? Timeline { get; init; }

    /// <summary>Goes forward to when a forecast is issued. Forecasts must be added in order of time.</summary>
    public void Add(Forecast forecast)
    {
        Instant issued = Instant.Max(_now, _issueTimes!.Of(forecast.Issued));
        ReviewUntil(issued - Duration.Epsilon);
        _evidence.Add(forecast);
        Review(issued);
    }

    /// <summary>Goes forward to the end of the record, after the last forecast.</summary>
    public void Finish() => ReviewUntil(_end);

    private void ReviewUntil(Instant end)
    {
        if (SampledEvery is not null)
        {
            return;
        }

        for (Instant next = NextReview(); next <= end; next = NextReview())
        {
            Review(next);
        }
    }

    private Instant NextReview()
    {
        var next = new NextTime(_now);
        next.Consider(_evidence.NextChangeAfter(_now));
        if (_alerts.Open.TryGetValue(Gauge.Id, out Alert? open))
        {
            next.Consider(ReminderRule.DueAt(open, Gauge.Alerts));
            next.Consider(open.LastNotice + new UpdateRule(Gauge.Alerts).ShortWait);
            next.Consider(open.LastNotice + Gauge.Alerts.UpdateTime);
            next.Consider(open.LastHeard + _patience + InMemoryAlerts.Round);
        }

        return next.Earliest;
    }

    private void Review(Instant now)
    {
        _now = now;
        int examined = _evidence.Own.Count;
        Evidence evidence = _evidence.At(now);
        if (SampledEvery > evidence.Patience)
        {
            // The time between samples is no hole in the readings, and must not keep the alert from clearing.
            evidence = evidence with { Patience = SampledEvery.Value + evidence.Patience };
        }

        _patience = evidence.Patience;
        _alerts.ReviewFlood(Gauge, evidence);
        Timeline?.Note(Gauge.Id, _alerts.Open.GetValueOrDefault(Gauge.Id), now);
        SummariseMissed(examined, now);
        Reviewed?.Invoke(evidence);
    }

    /// <param name="examined">How many of the gauge's readings had arrived at the last review.</param>
    private void SummariseMissed(int examined, Instant now)
    {
        int arrived = _evidence.Own.Count - examined;
        if (arrived == 0)
        {
            return;
        }

        Reading[] readings = _evidence.Own.From(examined - MissedFloodRule.EarlierReadings);
        Instant beforeFirstNew = readings[^arrived].Time - Duration.Epsilon;
        Reading? highest = MissedFloodRule.HighestAfter(beforeFirstNew, readings, Gauge, _limits);
        if (highest is not null)
        {
            _alerts.SummariseMissed(Gauge, highest.Value, now);
        }
    }
}
