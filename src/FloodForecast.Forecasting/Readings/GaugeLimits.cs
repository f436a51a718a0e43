namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// The limits that a gauge's readings are tested against. One that is null is not tested, or takes its default.
/// </summary>
internal sealed record GaugeLimits
{
    /// <summary>The lowest stage that is believed, m.</summary>
    public double? Lowest { get; init; }

    /// <summary>The highest stage that is believed, m.</summary>
    public double? Highest { get; init; }

    /// <summary>The largest change in a quarter of an hour that needs no confirming, m.</summary>
    public double? Jump { get; init; }

    /// <summary>A change faster than this, in metres an hour, needs two readings to confirm it.</summary>
    public double? Rate { get; init; }

    /// <summary>A gauge that reads exactly the same for this many hours is stuck.</summary>
    public double? StuckHours { get; init; }

    /// <summary>
    /// A gauge is also stuck once the river would have moved this many metres, had it kept the rate that it had when
    /// the reading froze.
    /// </summary>
    public double? StuckMovement { get; init; }

    /// <summary>Null unless the gauge has discharge alone. It is never saved in a model.</summary>
    internal DischargeLimits? Discharge { get; init; }

    /// <summary>How old the newest reading may be when all is well. It is never saved in a model.</summary>
    internal Duration Delay { get; init; }

    /// <summary>The <see cref="Jump"/> up from a stage, m. One that is configured in discharge comes first.</summary>
    public double? JumpAbove(double stage) =>
        Discharge?.Jump is { } jump ? EquivalentStage.Plus(stage, jump) - stage : Jump;

    /// <summary>These limits, with those that are missing taken from another set.</summary>
    public GaugeLimits Or(GaugeLimits? other)
    {
        if (other is null)
        {
            return this;
        }

        // The two tests for a stuck gauge are taken together, from the set that gives the hours.
        GaugeLimits stuck = StuckHours is null ? other : this;
        return new GaugeLimits
        {
            Lowest = Lowest ?? other.Lowest,
            Highest = Highest ?? other.Highest,
            Jump = Jump ?? other.Jump,
            Rate = Rate ?? other.Rate,
            StuckHours = stuck.StuckHours,
            StuckMovement = stuck.StuckMovement,
            Discharge = Discharge ?? other.Discharge,
            Delay = Delay,
        };
    }
}
