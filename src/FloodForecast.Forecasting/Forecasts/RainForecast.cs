using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Forecasts;

/// <summary>One issue of the rain that is expected at one rain gauge.</summary>
/// <param name="Arrived">When it reached the daemon. No step before that time may use it.</param>
/// <param name="Start">Where each member's first interval begins.</param>
/// <param name="Members">
/// One, or each member of an ensemble. A reading is the rain of the interval that ends at its time, mm.
/// </param>
internal sealed record RainForecast(Instant Arrived, Instant Start, IReadOnlyList<Reading[]> Members)
{
    /// <summary>It is the record's own later rain, which stands in for a perfect forecast.</summary>
    public bool IsObserved { get; init; }
}
