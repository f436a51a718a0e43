using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;

namespace FloodForecast.Service.Pipeline.Alerts;

/// <summary>Gives the health report's problems to the <see cref="FaultRule"/>, and announces what it decides.</summary>
internal sealed class FaultWatch(
    SiteSettings settings,
    Health health,
    Announcer announcer,
    AlertingRole role,
    TimeProvider clock
)
{
    private readonly FaultRule _rule = new(settings.Alerts, settings.FaultAfter);
    private readonly SpreadingFaults _spreading = new(settings.FaultAfter, clock);
    private readonly long _started = clock.GetTimestamp();
    private FaultReview _lastReview = FaultReview.None;

    /// <param name="open">The open alerts, by subject.</param>
    public void Review(Database database, IReadOnlyDictionary<string, Alert> open, Instant now)
    {
        _lastReview = _rule.Review(open, _lastReview.Timers, GatherEvidence(now));
        foreach (AlertChange change in _lastReview.Changes)
        {
            announcer.Announce(database, change, now);
        }

        foreach (Problem problem in health.Problems.Where(problem => problem.Affected.Count > 0))
        {
            EscalateIfSpread(database, problem, now);
        }
    }

    /// <summary>A problem that stops alerts from being stored is told to people directly instead.</summary>
    private static bool IsToldByAlert(Problem problem) => problem.IsForPeople && !problem.StopsAlerts;

    private Fault AsFault(Problem problem) =>
        new(problem.Subject, Ids.From(problem.Subject), problem.Text, problem.Gauge)
        {
            IsInHighWater = problem.IsInHighWater,
            IsOfPolledGauge = problem.Gauge is { } gauge && settings.GaugeById(gauge)?.Feed is not null,
        };

    private void EscalateIfSpread(Database database, Problem problem, Instant now)
    {
        string subject = AlertSubject.OfFault(problem.Subject);
        Alert? open = database.OpenAlert(subject);
        if (_spreading.HasSpread(problem, open) && role.IsOn)
        {
            Alert worse = open!.Escalating(now) with { Fault = $"{problem.Subject}: {problem.Text}" };
            announcer.Announce(database, new AlertChange(subject, worse, AlertEvent.Escalated), now);
        }
    }

    private FaultEvidence GatherEvidence(Instant now)
    {
        Fault[] faults = [.. health.Problems.Where(IsToldByAlert).Select(AsFault)];
        Duration uptime = Duration.FromTimeSpan(clock.GetElapsedTime(_started));
        return new FaultEvidence(now, uptime, faults)
        {
            IsBrokerLost = faults.Any(fault => fault.Name == Health.Broker),
            IsOffDuty = !role.IsOn,
        };
    }
}
