using FloodForecast.Forecasting.Alerts;

namespace FloodForecast.Service.Storage.Alerts;

/// <summary>What a link stands for: one recipient's right to acknowledge an alert, as one notice told it.</summary>
/// <param name="Open">The alert as it is now. Null if it has ended.</param>
internal sealed record AcknowledgementLink(Notice Notice, string Recipient, Alert? Open)
{
    /// <summary>Reminders come at least daily, so an alert that still rings always has a good link.</summary>
    public static readonly Duration Life = Duration.FromHours(48);

    public LinkState StateAt(Instant now)
    {
        if (now >= Notice.Time + Life)
        {
            return LinkState.Expired;
        }

        if (Open is null)
        {
            return LinkState.Ended;
        }

        if (Open.AcknowledgedBy is not null)
        {
            return LinkState.Acknowledged;
        }

        bool isAsTold = Open.Escalated == Notice.Alert.Escalated && Notice.Alert.Levels.Contains(Open.Level);
        return isAsTold ? LinkState.Waiting : LinkState.Overtaken;
    }
}
