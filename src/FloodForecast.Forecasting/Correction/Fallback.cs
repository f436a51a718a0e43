using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// The physics that a learner gives way to, in a flood livelier than any that it has seen. That is the routing, but
/// beyond the travel time the routing holds the upstream gauges still. There the runoff of the
/// whole catchment knows more.
/// </summary>
internal sealed class Fallback(Reach reach)
{
    private const double GreatestRunoffShare = 0.8;

    private readonly double _travelSteps = reach.TravelTime / reach.Step;

    /// <summary>Its correction to the routing at a lead, m.</summary>
    public double CorrectionAt(int lead, RoutedForecast outlook)
    {
        // A headwater follows the updated run already, and that run knows nothing of a tide.
        if (outlook.Runoff is not { } runoff || reach.Upstream.Count == 0 || outlook.Local.Below is not null)
        {
            return 0;
        }

        ReadOnlySpan<double> routed = outlook.Routed(usesKnownInflow: false);
        double byRouting = routed[lead] - routed[0];
        double byRunoff = runoff.UpdatedChange[lead] + (outlook.ExpectsRain ? runoff.UpdatedGain[lead] : 0);
        double share = Math.Min(GreatestRunoffShare, lead / (lead + _travelSteps));
        return share * (byRunoff - byRouting);
    }
}
