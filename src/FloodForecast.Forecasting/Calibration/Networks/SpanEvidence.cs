namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// What the changes over one span say of a suspect's flowing into a gauge. A gain is the logarithm of how many times
/// less is left unexplained.
/// </summary>
internal sealed record SpanEvidence
{
    /// <summary>How many of the gauge's own earlier changes count as its past.</summary>
    private const int OwnDelays = 6;

    /// <summary>The shortest of those are spaced at this many to a span.</summary>
    private const int DelaysInSpan = 3;

    /// <summary>A rival whose part is smaller than this is too weak to stand for the weather.</summary>
    private const double LeastPart = 0.05;

    /// <summary>How far ahead the suspect's future is taken, in the same spacing.</summary>
    private static readonly int[] Leads = [1, 2, 4];

    public SpanEvidence(RoutedSum sum, Source suspect, Company company)
    {
        NonNegativeFit amongRivals = sum.Fit([suspect, .. company.Rivals]);
        NonNegativeFit amongBranches = sum.Fit([suspect, .. company.Branches]);
        Gain = amongRivals.GainOver(sum.Fit(company.Rivals));
        Bypass = sum.Fit([suspect, .. company.Branches, .. company.Feeders]).GainOver(amongBranches);
        Share = Rows.Length(sum.PartOf(suspect, amongRivals));
        Arrivals = sum.ArrivalsOf(suspect, amongRivals);
        SpansOfLag = (double)Arrivals.MedianLag / sum.Span;
        Passed = sum.ArrivalsOf(suspect, amongBranches).Total;

        double[][] branches = [.. company.Branches.Select(branch => sum.PartOf(branch, amongBranches))];
        Missed = ShareMissed(sum.PartOf(suspect, amongBranches), sum.Changes, branches);

        int unit = Math.Max(1, sum.Span / DelaysInSpan);
        double[] OwnPast(int delay) => sum.Delayed(sum.Gauge.Parts[0], delay, unit, extraLag: sum.Span);
        double[][] own = [.. Enumerable.Range(0, OwnDelays).Select(OwnPast)];
        double[][] present = sum.DelaysOf(suspect)[..1];
        double[][] past = sum.DelaysOf(suspect)[1..];
        double[][] future = [.. Leads.Select(lead => sum.Delayed(suspect.Parts[0], 0, unit, extraLag: -lead * unit))];
        double[][] weather = [.. company.Rivals.SelectMany(rival => PartsNowAndEarlier(sum, rival, amongRivals))];

        var fit = new FreeFit(sum.Changes, own, branches, present, past, future, weather);
        GainOfPast = fit.Gain(past, own, branches, present, future);
        GainOfFuture = fit.Gain(future, own, branches, present, past);
        GainOfPastAmongRivals = fit.Gain(past, own, weather, present, future[..1]);
    }

    /// <summary>What its routed water adds to that of all the rivals.</summary>
    public double Gain { get; }

    /// <summary>What the gauges that flow into it add. They add nothing if their water comes by way of it.</summary>
    public double Bypass { get; }

    /// <summary>The size of its part of the gauge's changes, among the rivals, from 0 to about 1.</summary>
    public double Share { get; }

    public Arrivals Arrivals { get; }

    /// <summary>
    /// When half of its water has arrived. Water that comes very late only shows that the ground is wet.
    /// </summary>
    public double SpansOfLag { get; }

    /// <summary>The flow that arrives for each unit of its own, beside the other branches.</summary>
    public double Passed { get; }

    /// <summary>
    /// The share of its routed rises that never showed at the gauge. Local water can only add to them.
    /// </summary>
    public double Missed { get; }

    /// <summary>What its past adds to the gauge's own past and to its own present and future.</summary>
    public double GainOfPast { get; }

    /// <summary>What its future adds likewise. Water that comes down a channel gives that nothing to add.</summary>
    public double GainOfFuture { get; }

    public double GainOfPastAmongRivals { get; }

    private static double[][] PartsNowAndEarlier(RoutedSum sum, Source rival, NonNegativeFit fit)
    {
        double[] part = sum.PartOf(rival, fit);
        return Rows.Length(part) < LeastPart ? [] : [part, sum.EarlierPartOf(rival, fit)];
    }

    private static double ShareMissed(double[] routed, double[] changes, double[][] branches)
    {
        double missed = 0;
        double expected = 0;
        foreach ((int row, double rise) in routed.Index().Where(change => change.Item > 0))
        {
            double seen = changes[row] - branches.Sum(branch => branch[row]);
            missed += rise * Math.Clamp(rise - seen, 0, rise);
            expected += rise * rise;
        }

        return expected > 0 ? missed / expected : 1;
    }
}
