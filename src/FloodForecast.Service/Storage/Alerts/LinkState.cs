namespace FloodForecast.Service.Storage.Alerts;

/// <summary>What has become of the alert that a link was made for.</summary>
internal enum LinkState
{
    /// <summary>The alert is as the notice told it, and unacknowledged. Only then does a link act.</summary>
    Waiting,

    Acknowledged,

    /// <summary>The alert has escalated since the notice, so its reader has not seen the worst.</summary>
    Overtaken,

    Ended,
    Expired,
}
