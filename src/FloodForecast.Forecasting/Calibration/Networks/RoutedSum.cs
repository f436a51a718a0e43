namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Explains the changes of one gauge's flow as a sum of the delayed flows and rain of some suspects, none of which may
/// count negatively. The products are gathered once, so that any choice of suspects is then quick to fit.
/// </summary>
internal sealed class RoutedSum
{
    /// <summary>The shortest delays are spaced so that about this many lie within the lag of the likeness.</summary>
    private const int DelaysInLag = 8;

    private const double LargeChange = 0.97;

    /// <summary>No row weighs more than one in which the flow is this share of a flood's.</summary>
    private const double LeastFlow = 0.05;

    /// <summary>A term that is no longer than this is only rounding.</summary>
    private const double LeastLength = 1e-7;

    private readonly int[] _rows;
    private readonly double[] _weights;
    private readonly double _changesLength;
    private readonly List<Term> _terms;
    private readonly ILookup<Source, int> _termsOf;
    private readonly double[][] _products;
    private readonly double[] _moments;

    /// <param name="usable">The rows in which the gauge and the suspects that matter have reported.</param>
    /// <param name="span">The rows over which a change is taken.</param>
    public RoutedSum(RiverSource gauge, IReadOnlyList<Suspect> suspects, int[] usable, int span)
    {
        Gauge = gauge;
        Span = span;
        _rows = StormyRows.Of(gauge, suspects, usable, span);
        _weights = Weights();
        Changes = WeightedChanges(row => gauge.Flows[row]);
        _changesLength = Normalise(Changes);
        _terms = [.. suspects.SelectMany(TermsFor)];
        _termsOf = _terms.Index().ToLookup(term => term.Item.Source, term => term.Index);
        _moments = [.. _terms.Select(term => Rows.Dot(term.Values, Changes))];
        _products = Rows.Products([.. _terms.Select(term => term.Values)]);
    }

    public RiverSource Gauge { get; }

    public int Span { get; }

    /// <summary>What is to be explained: the gauge's weighted changes, scaled to a length of 1.</summary>
    public double[] Changes { get; }

    public NonNegativeFit Fit(IEnumerable<Source> sources) =>
        new(_products, _moments, [.. sources.SelectMany(source => _termsOf[source]).Distinct().Order()]);

    /// <summary>The part of the <see cref="Changes"/> that a fit puts down to a source.</summary>
    public double[] PartOf(Source source, NonNegativeFit fit) => Sum(source, fit, term => term.Values);

    /// <summary>The same part as it was one span earlier.</summary>
    public double[] EarlierPartOf(Source source, NonNegativeFit fit) =>
        Sum(source, fit, term => Delayed(term.Water, term.Delay, term.Unit, extraLag: Span));

    /// <summary>A source's changes at each delay, shortest first.</summary>
    public double[][] DelaysOf(Source source) =>
        [.. _termsOf[source].Take(DelayedWater.Delays).Select(term => _terms[term].Values)];

    /// <summary>Any water's changes at a delay, weighted as the gauge's are and scaled to a length of 1.</summary>
    /// <param name="extraLag">In rows. It is negative for changes that are still to come.</param>
    public double[] Delayed(DelayedWater water, int delay, int unit, int extraLag)
    {
        int lastRow = Gauge.Flows.Length - 1;
        double[] changes = WeightedChanges(row => water.At(Math.Min(lastRow, row - extraLag), delay, unit));
        Normalise(changes);
        return changes;
    }

    /// <summary>What a fit has arriving at the gauge, for each unit of a source's flow.</summary>
    public Arrivals ArrivalsOf(Source source, NonNegativeFit fit)
    {
        double FlowOf(int term) => fit.Factors[term] * _changesLength / _terms[term].Length / source.Parts.Count;
        IEnumerable<int> used = _termsOf[source].Where(term => fit.Factors[term] > 0);
        return new Arrivals([.. used.Select(term => (_terms[term].Lag, FlowOf(term)))]);
    }

    /// <returns>The length that it had.</returns>
    private static double Normalise(double[] values)
    {
        double length = Rows.Length(values);
        double factor = length > LeastLength ? 1 / length : 0;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= factor;
        }

        return length;
    }

    private double[] Sum(Source source, NonNegativeFit fit, Func<Term, double[]> valuesOf)
    {
        var sum = new double[_rows.Length];
        foreach (int term in _termsOf[source].Where(term => fit.Factors[term] > 0))
        {
            double[] values = valuesOf(_terms[term]);
            double factor = fit.Factors[term];
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += factor * values[i];
            }
        }

        return sum;
    }

    /// <summary>Errors grow with the flow, and one wild change must not decide the fit.</summary>
    private double[] Weights()
    {
        double[] changes = Array.ConvertAll(_rows, row => Gauge.Depths[row] - Gauge.Depths[row - Span]);
        double large = Math.Max(LeastLength, Rows.Quantile(changes.Select(Math.Abs), LargeChange));
        var weights = new double[_rows.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            double flow = Math.Max(Gauge.Flows[_rows[i]], Gauge.Flows[_rows[i] - Span]);
            weights[i] = 1 / Math.Sqrt((flow + LeastFlow) * (1 + Math.Pow(changes[i] / large, 2)));
        }

        return weights;
    }

    private double[] WeightedChanges(Func<int, double> valueAt)
    {
        int span = Span;
        var changes = new double[_rows.Length];
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] = _weights[i] * (valueAt(_rows[i]) - valueAt(_rows[i] - span));
        }

        return changes;
    }

    private IEnumerable<Term> TermsFor(Suspect suspect)
    {
        int unit = Math.Max(1, Math.Max(Gauge.Spans.Brief / 2, suspect.Likeness.Lag / DelaysInLag));
        foreach (DelayedWater water in suspect.Source.Parts)
        {
            foreach (int delay in Enumerable.Range(0, DelayedWater.Delays))
            {
                double[] values = WeightedChanges(row => water.At(row, delay, unit));
                yield return new Term(suspect.Source, water, delay, unit, values, Length: Normalise(values));
            }
        }
    }

    /// <summary>One part of a source's water at one delay.</summary>
    /// <param name="Length">What its values were divided by.</param>
    private sealed record Term(Source Source, DelayedWater Water, int Delay, int Unit, double[] Values, double Length)
    {
        public int Lag => DelayedWater.Lag(Delay, Unit);
    }
}
