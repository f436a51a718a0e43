namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// How alike two gauges' rises and falls are, with each of the two taken as the one that moves first.
/// </summary>
/// <param name="Lag">The rows by which the second gauge follows, where they agree best in that order.</param>
/// <param name="Correlation">How well they agree at that lag.</param>
/// <param name="ReverseLag">The same as the lag, with the first gauge following.</param>
/// <param name="ReverseCorrelation">How well they agree at that lag.</param>
internal readonly record struct Likeness(int Lag, double Correlation, int ReverseLag, double ReverseCorrelation)
{
    /// <summary>Each lag that is tried is this many times the last, and at least a row longer.</summary>
    private const double LagGrowth = 1.25;

    /// <summary>The record is at least this many times as long as any lag that is tried.</summary>
    private const int FewestLagsInRecord = 10;

    private const int MostSpansInLag = 100;

    /// <summary>Two gauges must have reported together in this many spans to be compared.</summary>
    private const int FewestSpans = 48;

    public bool FirstLeads => Correlation > ReverseCorrelation;

    public Likeness Reversed() => new(ReverseLag, ReverseCorrelation, Lag, Correlation);

    /// <param name="span">The rows over which a change is taken.</param>
    public static Likeness Of(Source first, Source second, int span)
    {
        double[] earlier = first.Movement(span);
        double[] later = second.Movement(span);
        double size = SizeTogether(first, second, span);
        int longest = Math.Min(MostSpansInLag * span, earlier.Length / FewestLagsInRecord);
        (int lag, double product) = BestLag(earlier, later, longest);
        (int reverseLag, double reverseProduct) = BestLag(later, earlier, longest);
        return size > 0 ? new Likeness(lag, product / size, reverseLag, reverseProduct / size) : default;
    }

    private static double SizeTogether(Source first, Source second, int span)
    {
        double[] earlier = first.Movement(span);
        double[] later = second.Movement(span);
        int[] firstAges = first.Ages;
        int[] secondAges = second.Ages;
        double firstSize = 0;
        double secondSize = 0;
        int together = 0;
        for (int row = 0; row < earlier.Length; row++)
        {
            if (firstAges[row] > span && secondAges[row] > span)
            {
                firstSize += earlier[row] * earlier[row];
                secondSize += later[row] * later[row];
                together++;
            }
        }

        return together < FewestSpans ? 0 : Math.Sqrt(firstSize * secondSize);
    }

    private static (int Lag, double Product) BestLag(double[] earlier, double[] later, int longest)
    {
        (int Lag, double Product) best = (1, 0);
        for (int lag = 1; lag <= longest; lag = Math.Max(lag + 1, (int)(lag * LagGrowth)))
        {
            double product = Rows.Dot(later.AsSpan(lag), earlier);
            if (product > best.Product)
            {
                best = (lag, product);
            }
        }

        return best;
    }
}
