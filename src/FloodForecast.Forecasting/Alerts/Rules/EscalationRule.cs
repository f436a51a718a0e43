namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// An alert that nobody answers is passed on to the channels that wait. Its one timer is
/// <see cref="Alert.UnansweredSince"/>, which is stored and handed over with the alert.
/// </summary>
internal static class EscalationRule
{
    /// <summary>A channel has this long to deliver a warning, so that one failed try wakes nobody else.</summary>
    public static readonly Duration TimeToDeliver = Duration.FromMinutes(1);

    /// <summary>Runs the timer while an alert wants an answer. An acknowledgement or a silence is one.</summary>
    public static Alert Timed(Alert alert, bool isSilenced, Instant now)
    {
        bool isAnswered = isSilenced || alert.AcknowledgedBy is not null;
        Instant? since = isAnswered ? null : alert.UnansweredSince ?? now;
        return since == alert.UnansweredSince ? alert : alert with { UnansweredSince = since };
    }

    /// <summary>The names of the channels that an alert is to be passed on to now.</summary>
    /// <param name="ladder">Each channel that takes the alert.</param>
    public static string[] Due(Alert alert, IReadOnlyList<Rung> ladder, Instant now)
    {
        Rung[] waiting = [.. ladder.Where(rung => !rung.IsTold)];
        if (alert.UnansweredSince is not { } since || waiting.Length == 0)
        {
            return [];
        }

        Duration waited = AlertLife.Since(since, now);
        if (HaveAllToldFailed(ladder))
        {
            waited = Duration.Max(waited, waiting.Min(rung => rung.Wait));
        }

        return [.. waiting.Where(rung => rung.Wait <= waited).Select(rung => rung.Channel)];
    }

    /// <summary>
    /// Makes the notice for the channels that are due. The alert that is kept still has the figures and the time of
    /// the last notice that all had, since its next update is measured from those.
    /// </summary>
    /// <param name="today">The alert's present figures. Null for a fault.</param>
    public static AlertDecision PassOn(string subject, Alert open, ExpectedFlood? today, string[] due, Instant now)
    {
        Alert passed = open with { PassedTo = [.. open.PassedTo.Union(due)] };
        Notice notice = (passed with { ExpectedFlood = today }).Noticed(AlertEvent.Unanswered, now);
        return new AlertDecision(subject, passed with { Notices = notice.Alert.Notices }, notice, IsSent: true);
    }

    private static bool HaveAllToldFailed(IReadOnlyList<Rung> ladder)
    {
        Rung[] told = [.. ladder.Where(rung => rung.IsTold)];
        return told.Length > 0 && told.All(rung => rung.HasFailed);
    }
}

/// <summary>One channel's place in the escalation of one alert.</summary>
/// <param name="Wait">How long the alert must go unanswered before the channel is told.</param>
/// <param name="IsTold">Whether it is sent the alert's notices already.</param>
/// <param name="HasFailed">Whether it is known to have got the warning to nobody.</param>
internal sealed record Rung(string Channel, Duration Wait, bool IsTold, bool HasFailed);
