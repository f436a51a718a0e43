using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// What a forecast of rain adds to the regression's terms: what it adds to each run at every anchor, and each gauge's
/// rain from one anchor to the next, times the soil's wetness.
/// </summary>
internal sealed class ComingRainTerms(Reach reach, FittedRunoff runoff) : ITermGroup
{
    private const int Runs = 2;

    private readonly AnchorLeads _anchors = new(reach);

    public int Count => (Runs + reach.Rain.Count) * _anchors.Count;

    public int Memory => 0;

    public double Fill(RoutedForecast outlook, Span<double> terms)
    {
        RunoffFutures futures = outlook.Runoff!;
        int anchors = _anchors.Count;
        _anchors.Sample(futures.UpdatedGain, terms[..anchors]);
        _anchors.Sample(futures.FreeGain, terms.Slice(anchors, anchors));

        double risePerMillimetre = runoff.RisePerMillimetre * futures.Runoff.Updated.Wetness;
        for (int gauge = 0; gauge < reach.Rain.Count; gauge++)
        {
            FillTotals(outlook.ComingRain.At(gauge), risePerMillimetre, terms.Slice((Runs + gauge) * anchors, anchors));
        }

        return Math.Pow(terms[anchors / 2], 2) + Math.Pow(terms[anchors - 1], 2);
    }

    private void FillTotals(ReadOnlySpan<double> rain, double risePerMillimetre, Span<double> totals)
    {
        int lead = 1;
        for (int anchor = 0; anchor < totals.Length; anchor++)
        {
            totals[anchor] = 0;
            for (; lead <= _anchors[anchor]; lead++)
            {
                totals[anchor] += risePerMillimetre * rain[lead];
            }
        }
    }
}
