namespace FloodForecast.Service.Storage.Auditing;

/// <summary>One thing that somebody did, or was refused.</summary>
/// <param name="Who">Empty if that is not known.</param>
/// <param name="How">How they showed who they are, such as <c>password</c> or <c>link</c>.</param>
/// <param name="Address">Where the request came from.</param>
/// <param name="Action">Such as <c>acknowledge</c>.</param>
internal sealed record AuditEntry(Instant Time, string Who, string How, string Address, string Action)
{
    /// <summary>Its row. Zero until it is stored.</summary>
    public long Id { get; init; }

    /// <summary>What was acted on and why, or why it was refused.</summary>
    public string Detail { get; init; } = "";

    public AuditOutcome Outcome { get; init; }

    /// <summary>How many refusals it stands for. Its time is that of the first.</summary>
    public long Count { get; init; } = 1;
}
