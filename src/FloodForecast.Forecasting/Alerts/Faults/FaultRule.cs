using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts.Faults;

/// <summary>
/// Raises an alert for each fault that lasts, and clears it once the fault has stayed away. It is pure.
/// </summary>
/// <param name="Policy">Gives the wait for reminders.</param>
/// <param name="FaultAfter">How long a fault must last to be raised, and must be gone to be cleared.</param>
internal sealed record FaultRule(AlertPolicy Policy, Duration FaultAfter)
{
    /// <summary>The <see cref="Fault.Name"/> of a lost broker.</summary>
    public const string BrokerName = "broker";

    /// <param name="open">The open alerts by subject. Those of floods are passed over.</param>
    /// <param name="timers">From the last review.</param>
    public FaultReview Review(
        IReadOnlyDictionary<string, Alert> open,
        IReadOnlyDictionary<string, FaultTimer> timers,
        FaultEvidence evidence
    )
    {
        Dictionary<string, Fault> faults = BySubject(evidence);
        List<AlertChange> changes = [];
        Dictionary<string, FaultTimer> nextTimers = [];
        foreach (string subject in faults.Keys.Union(open.Keys.Where(AlertSubject.IsFault)))
        {
            bool isFaulty = faults.ContainsKey(subject);
            bool isUnchanged = timers.TryGetValue(subject, out FaultTimer timer) && timer.IsFaulty == isFaulty;
            nextTimers[subject] = isUnchanged ? timer : new FaultTimer(isFaulty, evidence.Uptime);

            bool hasLasted = evidence.Uptime - nextTimers[subject].Since >= FaultAfter;
            if (open.TryGetValue(subject, out Alert? alert))
            {
                changes.Add(Follow(subject, alert, faults.GetValueOrDefault(subject), hasLasted, evidence));
            }
            else if ((hasLasted || CannotWait(faults[subject], evidence)) && MayRaise(faults[subject], evidence))
            {
                changes.Add(Raise(subject, faults[subject], evidence.Now));
            }
        }

        return new FaultReview(changes, nextTimers);
    }

    /// <summary>A lost broker speaks for its gauges, so it is as urgent as any of them.</summary>
    private static Dictionary<string, Fault> BySubject(FaultEvidence evidence)
    {
        bool hidesHighWater = evidence.IsBrokerLost && evidence.Faults.Any(fault => fault.IsInHighWater);
        Fault Weighed(Fault fault) =>
            hidesHighWater && fault.Name == BrokerName ? fault with { IsInHighWater = true } : fault;

        return evidence.Faults.Select(Weighed).ToDictionary(fault => AlertSubject.OfFault(fault.Name));
    }

    private static string TextOf(Fault fault) => fault.Gauge is null ? $"{fault.Name}: {fault.Text}" : fault.Text;

    private static bool MayRaise(Fault fault, FaultEvidence evidence)
    {
        // With the broker lost every gauge is silent, and the broker's own alert says it once.
        bool followsFromLostBroker = evidence.IsBrokerLost && fault is { Gauge: not null, IsOfPolledGauge: false };
        return !evidence.IsOffDuty && !followsFromLostBroker;
    }

    private static AlertChange Raise(string subject, Fault fault, Instant now)
    {
        string id = AlertLife.NewId(Alert.FaultPrefix + fault.NameInId, now);
        var alert = new Alert(id, fault.Gauge, Alert.SystemLevel, now)
        {
            Fault = TextOf(fault),
            IsInHighWater = fault.IsInHighWater,
        };
        return new AlertChange(subject, alert, AlertEvent.Raised);
    }

    /// <summary>
    /// A fault in high water is told at once, unless the daemon has only just started to hear its gauges.
    /// </summary>
    private bool CannotWait(Fault fault, FaultEvidence evidence) =>
        fault.IsInHighWater && evidence.Uptime >= FaultAfter;

    /// <param name="fault">Null if it has gone.</param>
    private AlertChange Follow(string subject, Alert open, Fault? fault, bool hasLasted, FaultEvidence evidence)
    {
        if (fault is null)
        {
            return new AlertChange(subject, open, hasLasted ? AlertEvent.Cleared : null);
        }

        Instant now = evidence.Now;
        if (!open.IsInHighWater && CannotWait(fault, evidence) && MayRaise(fault, evidence))
        {
            Alert urgent = open.Escalating(now) with { Fault = TextOf(fault), IsInHighWater = true };
            return new AlertChange(subject, urgent, AlertEvent.Escalated);
        }

        if (open.IsInHighWater && !fault.IsInHighWater)
        {
            // The next high water is then news again.
            open = open with { Fault = TextOf(fault), IsInHighWater = false };
        }

        Alert? reminded = ReminderRule.Remind(open, Policy, now);
        if (reminded is null)
        {
            return new AlertChange(subject, open, Event: null);
        }

        return new AlertChange(subject, reminded, AlertEvent.Reminder);
    }
}
