namespace FloodForecast.Service.Delivery.Channels;

/// <summary>The link works, but someone is not yet known to have a notice. The channel is to be asked again.</summary>
/// <param name="message">Who lacks it and why. It is safe to log.</param>
internal sealed class UnfinishedException(string message) : Exception(message)
{
    public required TimeSpan Wait { get; init; }

    /// <summary>Whether it is on its way to anyone.</summary>
    public required bool IsUnderWay { get; init; }

    /// <summary>What has gone wrong. Null if it is merely on its way.</summary>
    public required string? Trouble { get; init; }
}
