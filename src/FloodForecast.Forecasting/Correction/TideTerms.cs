using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// What a tide adds to the regression, at each of a few leads within one tide: the tide's change; the same by the
/// river's level, since a flood damps it; its part below mean water, where the river's own depth cuts off the ebb; and
/// what was missed over the same part of the last two tides.
/// </summary>
internal sealed class TideTerms : ITermGroup
{
    private const int TermsPerLead = 5;

    /// <summary>The river's level counts in units of this many amplitudes of the tide, and then levels off.</summary>
    private const double AmplitudesInLevel = 2;

    /// <summary>Where the leads lie, in twelfths of the horizon or of one tide, whichever is shorter.</summary>
    private static readonly int[] Twelfths = [1, 2, 4, 6, 9, 12];

    private readonly int[] _leads;
    private readonly double _tideSteps;
    private readonly double _amplitude;
    private readonly double _median;

    public TideTerms(Reach reach, GaugeTide tide)
    {
        // A step of half a day or more counts as one tide, so that the tides looked back on are past.
        _tideSteps = Math.Max(1, GaugeTide.CycleHours / reach.Step.TotalHours);
        double longest = Math.Min(reach.LearningLeads, Math.Floor(_tideSteps));
        _leads = [.. Twelfths.Select(twelfths => Math.Max(1, (int)Math.Round(twelfths / 12.0 * longest))).Distinct()];
        _amplitude = tide.Amplitude;
        _median = reach.Range.Median;
    }

    public int Count => _leads.Length * TermsPerLead;

    public int Memory => (int)(2 * _tideSteps) + 1;

    /// <returns>Zero, since the routed changes hold the tide's activity already.</returns>
    public double Fill(RoutedForecast outlook, Span<double> terms)
    {
        WaterBelow below = outlook.Local.Below!;
        StepHistory error = outlook.History.Error;
        double gain = below.TideGain;
        double now = below.UndampedTideAt(outlook.Step);
        double lift = outlook.History.Downstream(0) - below.TideShare - _median;
        double level = Math.Tanh(lift / (AmplitudesInLevel * _amplitude));
        for (int i = 0; i < _leads.Length; i++)
        {
            double then = below.UndampedTideAt(outlook.Step + _leads[i]);
            Span<double> own = terms.Slice(i * TermsPerLead, TermsPerLead);
            own[0] = gain * (then - now);
            own[1] = own[0] * level;
            own[2] = gain * (Math.Min(0, then + lift) - Math.Min(0, now + lift));
            own[3] = Missed(error, _leads[i], stepsAgo: _tideSteps);
            own[4] = Missed(error, _leads[i], stepsAgo: 2 * _tideSteps);
        }

        return 0;
    }

    /// <summary>How the error changed over a lead that began some steps ago, m.</summary>
    private static double Missed(StepHistory error, int lead, double stepsAgo) =>
        ValueAt(error, stepsAgo - lead) - ValueAt(error, stepsAgo);

    private static double ValueAt(StepHistory series, double stepsAgo)
    {
        int whole = (int)stepsAgo;
        return double.Lerp(series[whole], series[whole + 1], stepsAgo - whole);
    }
}
