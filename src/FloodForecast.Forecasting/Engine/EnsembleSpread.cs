using FloodForecast.Forecasting.Correction;
using FloodForecast.Forecasting.Correction.Bands;
using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Engine;

/// <summary>How far the members of an ensemble of rain take a forecast from that of their mean rain.</summary>
internal sealed class EnsembleSpread
{
    /// <summary>By lead, and then by member, m.</summary>
    private readonly double[][] _heights;

    private EnsembleSpread(RoutedForecast outlook, ErrorModel errorModel)
    {
        int members = outlook.ComingRain.Members;
        _heights = [.. Enumerable.Range(0, outlook.Length).Select(_ => new double[members])];
        var ofMember = new double[outlook.Length];
        for (int member = 0; member < members; member++)
        {
            outlook.ExpectRain(member);
            errorModel.Predict(outlook, usesKnownInflow: true, ofMember);
            for (int lead = 0; lead < ofMember.Length; lead++)
            {
                _heights[lead][member] = ofMember[lead];
            }
        }

        outlook.ExpectRain();
        Array.ForEach(_heights, Array.Sort);
    }

    /// <summary>Null unless the rain to come is an ensemble.</summary>
    public static EnsembleSpread? Of(RoutedForecast outlook, ErrorModel errorModel) =>
        outlook.ExpectsRain && outlook.ComingRain.Members > 1 ? new EnsembleSpread(outlook, errorModel) : null;

    /// <summary>Adds the members' spread to each side of a band, as an independent error.</summary>
    /// <param name="heights">The forecast by lead, with the present at 0, m. The sides are indexed likewise.</param>
    public void Widen(ReadOnlySpan<double> heights, Span<double> below, Span<double> above)
    {
        for (int lead = 1; lead < below.Length; lead++)
        {
            double[] members = _heights[lead];
            int inTail = (int)(LearntBand.Tail * members.Length);
            double under = Math.Max(0, heights[lead] - members[inTail]);
            double over = Math.Max(0, members[^(inTail + 1)] - heights[lead]);
            below[lead] = Math.Max(below[lead - 1], double.Hypot(below[lead], under));
            above[lead] = Math.Max(above[lead - 1], double.Hypot(above[lead], over));
        }
    }
}
