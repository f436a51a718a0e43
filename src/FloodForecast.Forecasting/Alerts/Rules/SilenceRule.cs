namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// The last step of every decision: makes a change's notice, and says whether a silence keeps it back.
/// </summary>
internal static class SilenceRule
{
    public static AlertDecision Decide(AlertChange change, IEnumerable<SilencePeriod> silences, Instant now)
    {
        if (change.Event?.IsEnd() == true)
        {
            // Whoever heard that it began hears that it has ended, silence or not, and nobody else does.
            return WithNotice(change, change.Event.Value, isSent: change.Alert.IsAnnounced, now) with { Open = null };
        }

        bool isSilenced = silences.Any(silence => silence.Covers(change.Alert, now));
        Alert alert = WithCover(change.Alert, isSilenced);
        if (change.Subject is not null)
        {
            alert = EscalationRule.Timed(alert, isSilenced, now);
        }

        change = change with { Alert = alert };
        if (IsToldThroughSilence(change))
        {
            return WithNotice(change, change.Event!.Value, isSent: true, now);
        }

        if (alert.IsMuted && !isSilenced)
        {
            AlertChange resumed = change with { Alert = alert with { LastCall = now } };
            return WithNotice(resumed, EventAfterSilence(alert), isSent: true, now);
        }

        bool isSilencedReminder = isSilenced && change.Event == AlertEvent.Reminder;
        if (change.Event is null || isSilencedReminder)
        {
            return new AlertDecision(change.Subject, alert, Notice: null, IsSent: false);
        }

        return WithNotice(change, change.Event.Value, isSent: !isSilenced, now);
    }

    private static bool IsToldThroughSilence(AlertChange change) =>
        change.Event switch
        {
            AlertEvent.Raised or AlertEvent.Escalated or AlertEvent.Missed => change.Alert.ConcernsFlood,
            AlertEvent.Crossed => change.Alert.IsAnnounced,
            AlertEvent.Silenced or AlertEvent.Unsilenced => true,
            _ => false,
        };

    /// <summary>Keeps what was known of a flood, for as long as an acknowledgement or a silence covers it.</summary>
    private static Alert WithCover(Alert alert, bool isSilenced)
    {
        if (!isSilenced && alert.AcknowledgedBy is null)
        {
            return alert.Cover is null ? alert : alert with { Cover = null };
        }

        double? known = alert.ExpectedFlood?.Height;
        return alert.Cover is not null || known is null
            ? alert
            : alert with
            {
                Cover = new Cover(known.Value, known.Value),
            };
    }

    /// <summary>How an alert is told when the silence that kept it back is over.</summary>
    private static AlertEvent EventAfterSilence(Alert alert)
    {
        if (!alert.IsAnnounced)
        {
            return AlertEvent.Raised;
        }

        return alert.AcknowledgedBy is null ? AlertEvent.Reminder : AlertEvent.Updated;
    }

    private static AlertDecision WithNotice(AlertChange change, AlertEvent happened, bool isSent, Instant now)
    {
        Alert alert = change.Alert with { IsAnnounced = change.Alert.IsAnnounced || isSent, IsMuted = !isSent };
        Notice notice = alert.Noticed(happened, now);
        return new AlertDecision(change.Subject, notice.Alert, notice, isSent);
    }
}
