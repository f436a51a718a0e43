using System.Text.Json;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>The part of a JSON message that the logger wrote, with what a network put around it.</summary>
/// <param name="Content">Where the configured paths start.</param>
/// <param name="Envelope">Where the sender is looked for, if a reading does not name it.</param>
internal sealed record JsonBody(JsonElement Content, JsonElement Envelope)
{
    /// <summary>Whether the message has other bodies, so that its own arrival dates none of them.</summary>
    public bool IsOneOfSeveral { get; init; }

    /// <summary>Whether a network received it, and dates its live reading unless a time is configured.</summary>
    public bool IsUplink { get; init; }

    /// <summary>When the network received it.</summary>
    public string? Arrival { get; init; }

    /// <summary>The network's names for the sender.</summary>
    public string[] Senders { get; init; } = [];
}
