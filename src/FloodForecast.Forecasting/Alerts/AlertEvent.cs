namespace FloodForecast.Forecasting.Alerts;

/// <summary>What a notice says has happened to an alert. The names are stored and published, in lower case.</summary>
internal enum AlertEvent
{
    Raised,

    /// <summary>The peak or a time has moved materially, or the alert has fallen to a lower level.</summary>
    Updated,

    /// <summary>The news is worse, as at a higher level, and the alert must be acknowledged again.</summary>
    Escalated,
    Acknowledged,

    /// <summary>Nobody has acknowledged the alert yet.</summary>
    Reminder,
    Cleared,

    /// <summary>The river passed a level, but the readings came too late for a warning.</summary>
    Missed,

    /// <summary>An operator is testing the channels.</summary>
    Test,

    /// <summary>The river has reached the level that it was forecast to.</summary>
    Crossed,

    /// <summary>An operator has ended the alert, which says nothing of the river.</summary>
    Closed,

    /// <summary>An operator has begun a silence.</summary>
    Silenced,

    /// <summary>An operator has ended a silence before its time.</summary>
    Unsilenced,

    /// <summary>Nobody has acknowledged the alert in time, so it is passed on to more channels.</summary>
    Unanswered,
}
