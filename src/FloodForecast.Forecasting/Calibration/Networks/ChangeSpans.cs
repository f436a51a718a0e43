namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// The two spans over which a gauge's changes are studied, in rows. They come from its own hydrograph, so a brook and a
/// great river are judged alike, however often they report.
/// </summary>
/// <param name="Brief">Shows the timing of a wave, and is still clear of the sensor's noise.</param>
/// <param name="Rise">Shows its size: it is about as long as the river goes on rising.</param>
internal readonly record struct ChangeSpans(int Brief, int Rise)
{
    /// <summary>Changes show the river and not its sensor once one follows from the last by this correlation.</summary>
    private const double SteadyCorrelation = 0.6;

    /// <summary>Where no span reaches that, the shortest is taken that comes within this of the best.</summary>
    private const double NearlyBest = 0.1;

    private const int BriefSpansInRise = 4;
    private const int FewestRowsInRise = 3;

    private static readonly Duration Longest = Duration.FromHours(48);

    /// <param name="changesOver">Gives the gauge's changes over a span.</param>
    public static ChangeSpans Of(Func<int, double[]> changesOver, Timeline timeline)
    {
        List<(int Span, double Correlation)> tried = [];
        for (int span = 1; span <= timeline.RowsIn(Longest); span = Math.Max(span + 1, span * 3 / 2))
        {
            double[] changes = changesOver(span);
            tried.Add((span, Rows.Correlation(changes, changes, lag: span)));
        }

        (int steadiest, double best) = tried.MaxBy(trial => trial.Correlation);
        int clear = tried.First(trial => trial.Correlation >= Math.Min(SteadyCorrelation, best - NearlyBest)).Span;
        int halfAsSteady = tried
            .Where(trial => trial.Span >= steadiest)
            .TakeWhile(trial => trial.Correlation >= Math.Min(best, best / 2))
            .Last()
            .Span;
        int rise = Math.Max(halfAsSteady, Math.Max(FewestRowsInRise, 2 * clear));
        return new ChangeSpans(Math.Max(clear, rise / BriefSpansInRise), rise);
    }
}
