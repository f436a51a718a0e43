namespace FloodForecast.Service.Storage.Auditing;

/// <summary>The numbers are stored, and the names are published in lower case.</summary>
internal enum AuditOutcome
{
    Done = 0,

    /// <summary>It was allowed, but could not be done as it was asked.</summary>
    Failed = 1,

    /// <summary>The login or the link did not allow it.</summary>
    Refused = 2,
}
