using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// A part of the downstream height that comes down no branch, such as the runoff of rain or a tide. It is taken back
/// with the routing, and stepped again, when a gap in the readings is filled.
/// </summary>
internal interface ILocalShare
{
    /// <summary>What it adds to the downstream height at the last step, m.</summary>
    double Share { get; }

    StatePart Part();

    /// <param name="restarts">It is the first step, or the first after a silence too long to bridge.</param>
    /// <param name="downstream">The downstream gauge's reading within this step, if it has one.</param>
    void Advance(long step, bool restarts, GaugeSample? downstream);

    /// <summary>Adds its share at each lead, with the present at 0, m. It changes no state.</summary>
    void AddFuture(long step, Span<double> routed);
}
