namespace FloodForecast.Service.Delivery.Channels;

/// <summary>Why one recipient of a paging service does not have a notice yet.</summary>
/// <param name="Trouble">A clause that is safe to log. Null if nothing has gone wrong.</param>
/// <param name="Wait">The time until there may be something to do about it.</param>
internal sealed record Lack(string Recipient, string? Trouble, TimeSpan Wait)
{
    public bool IsUnderWay { get; init; }

    /// <summary>Set if the service has never taken or refused it, so that the whole link may be down.</summary>
    public Exception? LinkFailure { get; init; }
}
