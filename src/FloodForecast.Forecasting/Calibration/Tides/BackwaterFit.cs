using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Routing;
using FloodForecast.Forecasting.Readings;
using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration.Tides;

/// <summary>
/// Fits a gauge below to the downstream gauge's changes, as a lag and a rising curve. Rivers flood together, so the
/// upstream gauges' changes are fitted beside it, and it is given only what they do not explain.
/// </summary>
internal sealed class BackwaterFit
{
    private const int ChangeHours = 3;

    /// <summary>
    /// Backwater often begins only in a flood, so the curve bends most from the median to the highest.
    /// </summary>
    private const int SegmentsAboveMedian = 5;

    private const int FewestChanges = 48;
    private const double LargeChangeQuantile = 0.99;

    /// <summary>Neighbouring slopes are pulled together as by this many typical changes.</summary>
    private const double SmoothingChanges = 5;

    /// <summary>Keeps the equations solvable where a gauge never moves, m².</summary>
    private const double LeastStiffness = 1e-6;

    /// <summary>Keeps the curve's heights rising on a gauge that mostly stands still, m.</summary>
    private const double LeastSegment = 0.01;

    private static readonly double[] LagsToTry = [0, 0.5, 1, 2, 4, 8, 16];
    private static readonly int[] UpstreamLagHours = [0, 1, 2, 4, 6, 9, 12, 18, 24, 36];

    private static readonly StepGrid Hourly = new(Duration.FromHours(1));
    private static readonly Duration ShortGap = Duration.FromHours(3);

    private readonly long _firstHour;

    // These hold a height for each hour of the downstream record, or NaN.
    private readonly double[] _downstream;
    private readonly double[] _below;
    private readonly double[][] _upstream;

    /// <summary>The lowest height, the median, and then even steps to the highest.</summary>
    private readonly double[] _knots;

    /// <summary>Every record is less its tide.</summary>
    public BackwaterFit(Reading[] below, Reading[] downstream, IEnumerable<Reading[]> upstream)
    {
        _firstHour = Hourly.Ceiling(downstream[0].Time);
        int hours = (int)Math.Max(0, Hourly.Floor(downstream[^1].Time) - _firstHour + 1);
        _downstream = ByHour(downstream, hours);
        _below = ByHour(below, hours);
        _upstream = [.. upstream.Select(readings => ByHour(readings, hours))];
        _knots = KnotsOf(below);
    }

    private int Segments => _knots.Length - 1;

    /// <summary>
    /// A record less the share of a gauge below, which is bridged or held where that gauge was silent.
    /// </summary>
    public static Reading[] RemoveFrom(Reading[] downstream, BackwaterModel model, Reading[] below)
    {
        var left = new Reading[downstream.Length];
        double felt = below.HeldAt(downstream[0].Time);
        for (int i = 0; i < left.Length; i++)
        {
            Reading reading = downstream[i];
            double hours = (reading.Time - downstream[Math.Max(0, i - 1)].Time).TotalHours;
            felt += BackwaterModel.ShareFollowed(hours, model.LagHours) * (below.HeldAt(reading.Time) - felt);
            left[i] = reading with { Value = reading.Value - model.Downstream.Extended(felt) };
        }

        return left;
    }

    /// <summary>Null if the two gauges hardly ever reported together.</summary>
    public BackwaterModel? Run()
    {
        int[] hours = [.. Enumerable.Range(0, _downstream.Length).Where(HasChangesAt)];
        if (hours.Length < FewestChanges)
        {
            return null;
        }

        Trial best = LagsToTry
            .AsParallel()
            .AsOrdered()
            .Select(lag => Try(lag, hours))
            .ToList()
            .MinBy(one => one.Squares)!;
        double median = _knots[1];
        Curve curve = CurveOf(best.Slopes, median);
        return new BackwaterModel(best.LagHours, curve, median, LargeChangeOf(curve));
    }

    private static double[] KnotsOf(Reading[] below)
    {
        double[] heights = [.. below.Select(reading => reading.Value)];
        double median = heights.Median();
        double segment = Math.Max(LeastSegment, (heights.Max() - median) / SegmentsAboveMedian);
        double lowest = Math.Min(heights.Min(), median - LeastSegment);
        return [lowest, .. Enumerable.Range(0, SegmentsAboveMedian + 1).Select(i => median + (i * segment))];
    }

    private static double ChangeAt(double[] heights, int hour, int span = ChangeHours) =>
        hour >= span ? heights[hour] - heights[hour - span] : double.NaN;

    private bool HasChangesAt(int hour) => double.IsFinite(ChangeAt(_downstream, hour) + ChangeAt(_below, hour));

    private double[] ByHour(Reading[] readings, int hours)
    {
        Duration longestGap = Duration.Max(ShortGap, readings.UsualInterval() * 3);
        double HeightAt(int hour) => readings.ValueAt(Hourly.TimeOf(_firstHour + hour), longestGap) ?? double.NaN;
        return [.. Enumerable.Range(0, hours).Select(HeightAt)];
    }

    private double[] Lagged(double lagHours)
    {
        double followed = BackwaterModel.ShareFollowed(hours: 1, lagHours);
        double[] felt = [.. _below];
        for (int hour = 1; hour < felt.Length; hour++)
        {
            if (double.IsFinite(felt[hour - 1]))
            {
                felt[hour] = double.Lerp(felt[hour - 1], _below[hour], followed);
            }
        }

        return felt;
    }

    private Trial Try(double lagHours, int[] hours)
    {
        double[] felt = Lagged(lagHours);
        var terms = new double[Segments + (_upstream.Length * UpstreamLagHours.Length)];
        var equations = new NormalEquations(terms.Length);
        foreach (int hour in hours)
        {
            FillTerms(felt, hour, terms);
            equations.Add(terms, ChangeAt(_downstream, hour));
        }

        Steady(equations, terms.Length, typicalSquare: hours.Average(hour => Math.Pow(ChangeAt(felt, hour), 2)));
        double[] slopes = equations.SolveNonNegative();
        double squares = 0;
        foreach (int hour in hours)
        {
            FillTerms(felt, hour, terms);
            double missed = ChangeAt(_downstream, hour);
            for (int i = 0; i < terms.Length; i++)
            {
                missed -= slopes[i] * terms[i];
            }

            squares += missed * missed;
        }

        return new Trial(lagHours, slopes, squares);
    }

    private void Steady(NormalEquations equations, int unknowns, double typicalSquare)
    {
        for (int unknown = 0; unknown < unknowns; unknown++)
        {
            equations.PullTowardZero(unknown, LeastStiffness);
        }

        for (int segment = 1; segment < Segments; segment++)
        {
            equations.PullTogether(segment - 1, segment, SmoothingChanges * typicalSquare);
        }
    }

    /// <summary>The part of the felt change that lies in each segment, and then the upstream gauges' changes.</summary>
    private void FillTerms(double[] felt, int hour, double[] terms)
    {
        for (int segment = 0; segment < Segments; segment++)
        {
            double Within(double height) => Math.Clamp(height, _knots[segment], _knots[segment + 1]);
            terms[segment] = Within(felt[hour]) - Within(felt[hour - ChangeHours]);
        }

        int next = Segments;
        foreach (double[] heights in _upstream)
        {
            foreach (int lag in UpstreamLagHours)
            {
                double change = ChangeAt(heights, hour - lag);
                terms[next++] = double.IsFinite(change) ? change : 0;
            }
        }
    }

    /// <summary>The curve adds nothing at the gauge's median.</summary>
    private Curve CurveOf(double[] slopes, double median)
    {
        var values = new double[_knots.Length];
        for (int segment = 0; segment < Segments; segment++)
        {
            values[segment + 1] = values[segment] + (slopes[segment] * (_knots[segment + 1] - _knots[segment]));
        }

        double atMedian = new Curve(_knots, values).Extended(median);
        return new Curve(_knots, [.. values.Select(value => value - atMedian)]);
    }

    private double LargeChangeOf(Curve curve)
    {
        double[] shares = [.. _below.Select(height => double.IsFinite(height) ? curve.Extended(height) : double.NaN)];
        IEnumerable<double> changes = shares.Select(
            (_, hour) => ChangeAt(shares, hour, (int)BackwaterModel.ChangeHours)
        );
        return changes.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Quantile(LargeChangeQuantile);
    }

    /// <param name="Slopes">Of the curve's segments, and then of the upstream gauges.</param>
    /// <param name="Squares">The sum of its squared errors, m².</param>
    private sealed record Trial(double LagHours, double[] Slopes, double Squares);
}
