namespace FloodForecast.Forecasting.Calibration.Routing;

/// <summary>The shifts in time at which the rises and falls of an upstream and a downstream gauge agree best.</summary>
/// <param name="Lag">The best shift with the downstream gauge following.</param>
/// <param name="Correlation">How well they agree at that lag, from −1 to 1.</param>
/// <param name="Lead">The best shift with the downstream gauge moving first.</param>
/// <param name="LeadCorrelation">How well they agree at that lead.</param>
internal sealed record LagSearch(Duration Lag, double Correlation, Duration Lead, double LeadCorrelation)
{
    private const double WeakCorrelation = 0.3;

    /// <summary>One correlation is clearly better than another if it is greater by more than this.</summary>
    private const double ClearMargin = 0.01;
    private const double WideMargin = 0.1;

    /// <summary>Each shift that is tried is this many times the last, and at least a step longer.</summary>
    private const double ShiftGrowth = 1.1;

    /// <summary>The record is at least this many times as long as any shift that is tried.</summary>
    private const double FewestShiftsInRecord = 6;

    /// <summary>Prevents a division by zero when a gauge never moves, m⁴.</summary>
    private const double LeastSizes = 1e-30;

    private static readonly Duration LongestShift = Duration.FromDays(21);
    private static readonly Duration ShortChange = Duration.FromHours(3);
    private static readonly Duration LongChange = Duration.FromHours(24);

    /// <summary>How alike the two gauges are, whichever moves first.</summary>
    public double BestCorrelation => Math.Max(Correlation, LeadCorrelation);

    /// <summary>True if the gauge that was given as downstream clearly moves first.</summary>
    public bool IsReversed => LeadCorrelation > WeakCorrelation && LeadCorrelation > Correlation + ClearMargin;

    /// <summary>
    /// True if it is more than the near tie of gauges that rise and fall together, as behind a barrage.
    /// </summary>
    public bool IsPlainlyReversed =>
        IsReversed && (LeadCorrelation > Correlation + WideMargin || 1 - LeadCorrelation < (1 - Correlation) / 2);

    /// <param name="branch">The gauge's place among the record's upstream gauges.</param>
    public static LagSearch Run(SteppedRecord record, int branch)
    {
        // Short changes fix the lag best, but on a slow river they are mostly the gauge's rounding.
        LagSearch search = Run(record, branch, ShortChange);
        return search.BestCorrelation >= WeakCorrelation ? search : Run(record, branch, LongChange);
    }

    private static LagSearch Run(SteppedRecord record, int branch, Duration changeSpan)
    {
        int span = Math.Max(1, (int)(changeSpan / record.Step));
        double[] upstream = Changes(record.Upstream[branch], record.Ages, span);
        double[] downstream = Changes(record.Downstream, record.Ages, span);
        Match following = BestMatch(earlier: upstream, later: downstream, record);
        Match leading = BestMatch(earlier: downstream, later: upstream, record);
        return new LagSearch(following.Shift, following.Correlation, leading.Shift, leading.Correlation);
    }

    /// <summary>The change over a span of steps, or NaN where that span has a gap in it.</summary>
    private static double[] Changes(double[] heights, int[] ages, int span) =>
        [.. heights.Select((height, row) => ages[row] >= span ? height - heights[row - span] : double.NaN)];

    private static Match BestMatch(double[] earlier, double[] later, SteppedRecord record)
    {
        int longest = (int)Math.Min(LongestShift / record.Step, later.Length / FewestShiftsInRecord);
        var best = new Match(record.Step, Correlation: -1);
        for (int shift = 1; shift <= longest; shift = Math.Max(shift + 1, (int)(shift * ShiftGrowth)))
        {
            double correlation = Correlate(earlier, later, record.Ages, shift);
            if (correlation > best.Correlation)
            {
                best = new Match(record.Step * shift, correlation);
            }
        }

        return best;
    }

    private static double Correlate(double[] earlier, double[] later, int[] ages, int shift)
    {
        bool BothAreKnown(int row) => double.IsFinite(earlier[row] + later[row]);

        double product = 0;
        double earlierSize = 0;
        double laterSize = 0;
        for (int row = 0; row < later.Length; row++)
        {
            if (!BothAreKnown(row))
            {
                continue;
            }

            // Pairs that a gap removes still count in the sizes, so a long shift cannot win on a few lucky ones.
            earlierSize += earlier[row] * earlier[row];
            laterSize += later[row] * later[row];
            if (ages[row] >= shift && BothAreKnown(row - shift))
            {
                product += earlier[row - shift] * later[row];
            }
        }

        return product / Math.Sqrt((earlierSize * laterSize) + LeastSizes);
    }

    private readonly record struct Match(Duration Shift, double Correlation);
}
