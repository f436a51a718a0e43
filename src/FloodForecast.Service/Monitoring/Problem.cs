namespace FloodForecast.Service.Monitoring;

/// <summary>One thing that is wrong with the daemon or with something that it depends on.</summary>
/// <param name="Subject">What it is wrong with, such as <c>disk</c> or a channel's name.</param>
/// <param name="Text">A sentence for the operator, to follow the subject and a colon.</param>
/// <param name="StopsForecasts">True if the daemon cannot do its job, and false if it only does it less well.</param>
internal sealed record Problem(string Subject, string Text, bool StopsForecasts = false)
{
    /// <summary>The id of the gauge that it is about, if there is one.</summary>
    public string? Gauge { get; init; }

    /// <summary>The ids of the gauges whose data it keeps away, if it is a source's.</summary>
    public IReadOnlyList<string> Gauges { get; init; } = [];

    /// <summary>The recipients that it affects, if there may be several. The text names each, before a comma.</summary>
    public IReadOnlyList<string> Affected { get; init; } = [];

    /// <summary>Whether it blinds the daemon while the river is high or rising, which makes it urgent.</summary>
    public bool IsInHighWater { get; init; }

    /// <summary>Whether people are notified. They are not if it only follows from a problem they are told of.</summary>
    public bool IsForPeople { get; init; } = true;

    /// <summary>True if no alert can be stored meanwhile, so that people must be told of it directly.</summary>
    public bool StopsAlerts { get; init; }
}
