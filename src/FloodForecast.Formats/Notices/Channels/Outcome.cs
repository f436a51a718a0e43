namespace FloodForecast.Formats.Notices.Channels;

/// <summary>What a service says of one notice for one recipient. Each cause is a clause for an operator.</summary>
internal abstract record Outcome
{
    /// <param name="Ticket">Set for a page that goes on ringing: what the service knows it by.</param>
    public sealed record Delivered(string? Ticket = null) : Outcome;

    /// <summary>The service has it under a ticket, and it has not arrived yet.</summary>
    public sealed record Pending(string Ticket) : Outcome;

    /// <summary>It did not arrive, but another try might.</summary>
    public sealed record Undelivered(string Cause) : Outcome;

    /// <summary>The same request would be refused again.</summary>
    public sealed record Refused(string Cause) : Outcome;

    /// <summary>The recipient is to be sent nothing for a time.</summary>
    public sealed record Busy(string Cause, TimeSpan Wait) : Outcome;

    /// <summary>The recipient has a new address.</summary>
    public sealed record Moved(string Address) : Outcome;
}
