namespace FloodForecast.Forecasting.Basin;

/// <summary>How the readings of a gauge come, when they are fetched from a web service.</summary>
/// <param name="Name">Its source as people are shown it, such as <c>usgs:02335450</c>. It holds no secret.</param>
/// <param name="Identity">A text that two gauges share only if they fetch the same readings.</param>
/// <param name="Service">What it shares with other gauges, and loses with them: a provider's key, or a host.</param>
/// <param name="Interval">The time between polls.</param>
/// <param name="Lateness">How old the service's newest reading may be while all is well.</param>
internal sealed record PolledFeed(string Name, string Identity, string Service, Duration Interval, Duration Lateness)
{
    /// <summary>
    /// A gauge that uploads once a day does so only in calm, and must not keep back what the others say of a flood.
    /// </summary>
    private static readonly Duration LongestDelay = Duration.FromHours(2);

    /// <summary>One upload may be missed before people are told.</summary>
    private const int UploadsUntilSilent = 2;

    /// <summary>Whether its values are predictions, so that its future is known too.</summary>
    public bool IsPredicted { get; init; }

    /// <summary>How long a reading is waited for, and how long it then stands for the present.</summary>
    public Duration Delay => Duration.Min(Lateness, LongestDelay) + Interval;

    /// <summary>The age of its newest reading at which it is silent, when the river is calm.</summary>
    public Duration SilentAfter => (Lateness * UploadsUntilSilent) + Interval;

    /// <summary>The name of the fault of its service.</summary>
    public string ServiceFault => $"source {Service}";

    /// <summary>The name of the fault of one gauge's station.</summary>
    public static string StationFault(string gauge) => $"source of {gauge}";
}
