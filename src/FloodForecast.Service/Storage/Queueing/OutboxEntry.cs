namespace FloodForecast.Service.Storage.Queueing;

/// <summary>One thing that one sink has yet to be sent.</summary>
/// <param name="Item">The id of the row to send, in the table that <paramref name="Kind"/> names.</param>
/// <param name="Stream">
/// Entries of one stream are sent in order. It is <see cref="ChannelQueue.StreamOf"/> for a channel, the topic for
/// MQTT, or else empty.
/// </param>
internal readonly record struct OutboxEntry(long Id, OutboxKind Kind, long Item, string Stream)
{
    /// <summary>Whether its sink has refused it, so that it is tried alone.</summary>
    public bool IsHeld { get; init; }

    /// <summary>Whether it is held only until it is known to have arrived.</summary>
    public bool IsUnderWay { get; init; }

    /// <summary>How often it has been tried in vain since it was first held, or last hastened.</summary>
    public int Tries { get; init; }
}

/// <summary>Which table an entry's item is in. The numbers are stored, so they never change.</summary>
internal enum OutboxKind
{
    Reading = 0,
    Forecast = 1,
    Notice = 2,

    /// <summary>The item is a notice, and all that is known of its gauge's alert goes to the other daemon.</summary>
    Handover = 3,

    /// <summary>The item is an operator's act, and the last acts at its gauge go to the other daemon.</summary>
    Acts = 4,
}
