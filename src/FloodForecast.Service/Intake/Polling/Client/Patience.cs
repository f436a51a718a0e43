namespace FloodForecast.Service.Intake.Polling.Client;

/// <summary>How long a caller bears with a service before a request counts as failed.</summary>
internal sealed record Patience
{
    /// <summary>How often one request is tried.</summary>
    public int Attempts { get; init; } = 6;

    /// <summary>The wait after the first failure. Each later one is twice as long, up to half a minute.</summary>
    public TimeSpan FirstDelay { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <summary>The time for one attempt, to the last byte of its reply.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>A longer wait for the rate limit is a failure.</summary>
    public TimeSpan LongestWait { get; init; } = TimeSpan.FromHours(2);

    /// <summary>Is told of each wait before it begins, with its cause as a clause.</summary>
    public Action<TimeSpan, string>? OnWait { get; init; }
}
