namespace FloodForecast.Forecasting.Alerts;

/// <summary>Something that happened to an alert, with the alert as it then stood. It is stored as JSON.</summary>
internal sealed record Notice(AlertEvent Event, Instant Time, Alert Alert)
{
    /// <summary>Stays the same each time that the notice is delivered, so that a receiver can drop repeats.</summary>
    internal string Id => $"{Alert.Id}.{Alert.Notices}";

    /// <summary>Whether the notice is worth waking someone for.</summary>
    internal bool IsUrgent =>
        Event is AlertEvent.Raised or AlertEvent.Escalated or AlertEvent.Reminder or AlertEvent.Unanswered;
}
