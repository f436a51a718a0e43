using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>A reach that reads a gauge, at either end, and so can check it against its neighbours.</summary>
/// <param name="Latest">Its latest forecast, however old. Null if it has issued none.</param>
internal sealed record ReachForecast(Reach Reach, Forecast? Latest)
{
    /// <summary>A wave has passed through a reach after this many of its usual travel times.</summary>
    private const int TravelTimesToPass = 2;

    /// <summary>The time that a reach is given to doubt a gauge, once its neighbours' readings could show it.</summary>
    private static readonly Duration TimeToDoubt = Duration.FromHours(1);

    /// <summary>How long it takes for all that passed the upstream gauges to pass the downstream one.</summary>
    public Duration TimeToPass => Reach.TravelTime * TravelTimesToPass;

    public GaugeDoubt? DoubtOf(string gauge) => Latest?.Doubts.FirstOrDefault(doubt => doubt.Gauge == gauge);

    /// <summary>
    /// Whether it has had the readings and the time to check what a gauge did, and has found no fault on the river.
    /// </summary>
    public bool HasFoundNoFaultSince(Instant happened) =>
        Latest?.Issued >= happened + TimeToDoubt && Latest.Doubts.All(doubt => doubt.Kind == DoubtKind.Blocked);

    /// <summary>Whether the river below an upstream gauge has borne out what that gauge did.</summary>
    public bool Vouches(string gauge, Instant happened) =>
        gauge != Reach.Downstream.Id && Latest is { IsDegraded: false } && HasFoundNoFaultSince(happened + TimeToPass);
}
