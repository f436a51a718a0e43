using FloodForecast.Hydraulics.Ratings;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// What holds the water back at a river's far end: a gauge, a tide or a rating. Each is in depth above the bed there.
/// </summary>
/// <param name="Distance">How far that end lies beyond the reach's downstream gauge, m.</param>
internal sealed record Boundary(double Distance)
{
    /// <summary>The gauge that reads the level there.</summary>
    public Gauge? Gauge { get; init; }

    /// <summary>Whether a tide is fitted to that gauge as its readings come.</summary>
    public bool IsTidal { get; init; }

    /// <summary>A tide whose constituents are given.</summary>
    public ITide? Tide { get; init; }

    /// <summary>The discharge over a weir or another control there.</summary>
    public Rating? Rating { get; init; }
}
