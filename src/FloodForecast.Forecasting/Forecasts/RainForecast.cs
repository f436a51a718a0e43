using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Forecasts;

/// <summary>One issue of the rain that is expected at one rain gauge.</summary>
/// <param name="Arrived">When it reached the daemon. No step before that time may use it.</param>
/// <param name="Start">Where each member's first interval begins.</param>
/// <param name="Members">
/// One, or each member of an ensemble, all with the same times. A reading is the rain of the interval that ends at its
/// time, mm.
/// </param>
internal sealed record RainForecast(Instant Arrived, Instant Start, IReadOnlyList<Reading[]> Members)
{
    /// <summary>When its makers issued it. Its age is counted from then.</summary>
    public Instant Issued { get; init; } = Arrived;

    /// <summary>It is the record's own later rain, which stands in for a perfect forecast.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Where its last interval ends.</summary>
    public Instant End => Members[0][^1].Time;

    /// <summary>The time from which it counts as none, because it has run out or is too old.</summary>
    public Instant StaleFrom(Duration life) => IsObserved ? End : Instant.Min(End, Issued + life);

    /// <summary>Whether it takes the place of the one in use. An earlier issue or a mere repeat does not.</summary>
    public bool Supersedes(RainForecast? inUse)
    {
        if (inUse is null || Issued > inUse.Issued)
        {
            return true;
        }

        return Issued == inUse.Issued && !SaysTheSameAs(inUse);
    }

    private bool SaysTheSameAs(RainForecast other) =>
        Start == other.Start
        && Members.Count == other.Members.Count
        && Members.Zip(other.Members).All(pair => pair.First.SequenceEqual(pair.Second));
}
