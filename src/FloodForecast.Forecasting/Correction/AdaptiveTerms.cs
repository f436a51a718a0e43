using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// What the adaptive regression predicts from. Every term is scaled as a change of downstream height, m.
/// </summary>
/// <remarks>
/// In order, the terms are the recent changes of the error and of each upstream gauge; the changes of the routed
/// height; all those again, times the river's level; the departures from the running means; and the time of day.
/// </remarks>
internal sealed class AdaptiveTerms
{
    private const int RoutedTerms = 5;
    private const int DailyHarmonics = 2;

    /// <summary>The size of the terms for the time of day, as a share of the river's range.</summary>
    private const double DailyAmplitude = 0.05;

    // The spans that changes are taken over rise by a constant ratio, from the shortest to the longest.
    private const double LongestSpanInTravelTimes = 3;
    private const double LeastLongestSpanSteps = 6;
    private const double LongestOverShortestSpan = 150;
    private const int MostSpansEach = 7;

    // The series share these out, so that more gauges get fewer and shorter spans. That bounds the state.
    private const int MostSpansInAll = 28;
    private const int MostStepsInAll = 1300;

    private readonly Reach _reach;
    private readonly StageRange _range;

    /// <summary>In steps, rising.</summary>
    private readonly int[] _spans;

    private readonly int _changeTerms;
    private readonly ITermGroup[] _groups;
    private readonly double[] _terms;
    private double _activity;
    private long _filledAt = GaugeFeed.Never;

    public AdaptiveTerms(Reach reach)
    {
        int series = reach.Upstream.Count + 1;
        double travelSteps = reach.Grid.StepsIn(reach.TravelTime);
        _reach = reach;
        _range = reach.Range;
        _spans = SpansFor(series, travelSteps);
        _changeTerms = (series * _spans.Length) + RoutedTerms;
        _groups = [.. GroupsOf(reach)];
        Count = RiverTerms + _groups.Sum(group => group.Count);
        Memory = _groups.Select(group => group.Memory).Append(_spans[^1]).Max();
        _terms = new double[Count];
        Means = new RunningMeans(travelSteps);
    }

    public RunningMeans Means { get; }

    public int Count { get; }

    /// <summary>How many steps of history it looks back on.</summary>
    public int Memory { get; }

    private int RiverTerms => (2 * _changeTerms) + RunningMeans.Count + (2 * DailyHarmonics);

    /// <summary>Writes the <see cref="Count"/> terms for the present step.</summary>
    /// <returns>The river's activity: the root of the summed squares of a few of its changes, m.</returns>
    public double Fill(RoutedForecast outlook, Span<double> terms)
    {
        // Learning, the bands and the forecast all ask for the same terms.
        if (outlook.Step != _filledAt)
        {
            _activity = WorkOut(outlook, _terms);
            _filledAt = outlook.Step;
        }

        _terms.CopyTo(terms);
        return _activity;
    }

    private double WorkOut(RoutedForecast outlook, Span<double> terms)
    {
        Span<double> changes = terms[.._changeTerms];
        double squares = FillGaugeChanges(outlook.History, changes[..^RoutedTerms]);
        squares += FillRoutedChanges(outlook, changes[^RoutedTerms..]);

        Span<double> scaledChanges = terms.Slice(_changeTerms, _changeTerms);
        double level = LevelOf(outlook.History.Downstream(0) - (outlook.Local.Below?.TideShare ?? 0));
        for (int i = 0; i < changes.Length; i++)
        {
            scaledChanges[i] = changes[i] * level;
        }

        Span<double> rest = terms[(2 * _changeTerms)..];
        Means.FillDepartures(outlook.History, rest[..RunningMeans.Count]);
        FillTimeOfDay(outlook.Step, rest[RunningMeans.Count..]);

        int start = RiverTerms;
        foreach (ITermGroup group in _groups)
        {
            squares += group.Fill(outlook, terms.Slice(start, group.Count));
            start += group.Count;
        }

        return Math.Sqrt(squares);
    }

    private static IEnumerable<ITermGroup> GroupsOf(Reach reach)
    {
        if (reach.Model?.Runoff is { } runoff)
        {
            yield return new RainTerms(reach, runoff);
        }

        if (reach.Model?.Tide is { } tide)
        {
            yield return new TideTerms(reach, tide);
        }

        if (reach.Model?.Backwaters is { Count: > 0 } backwaters)
        {
            yield return new BackwaterTerms(backwaters.Count);
        }
    }

    private static int[] SpansFor(int series, double travelSteps)
    {
        int count = Math.Min(MostSpansEach, MostSpansInAll / series);
        double longest = Math.Clamp(
            LongestSpanInTravelTimes * travelSteps,
            LeastLongestSpanSteps,
            MostStepsInAll / series
        );
        double shortest = Math.Max(1, longest / LongestOverShortestSpan);
        int SpanAt(int i) => (int)Math.Round(shortest * Math.Pow(longest / shortest, i / (count - 1.0)));

        return [.. Enumerable.Range(0, count).Select(SpanAt).Distinct()];
    }

    private static double Square(double value) => value * value;

    /// <returns>Their part of the squared activity.</returns>
    private double FillGaugeChanges(ReachHistory history, Span<double> changes)
    {
        double squares = FillChanges(history.Error, toDownstream: null, changes[.._spans.Length]);
        for (int i = 0; i < history.Upstream.Count; i++)
        {
            Span<double> own = changes.Slice((i + 1) * _spans.Length, _spans.Length);
            squares += FillChanges(history.Upstream[i], _reach.Model?.Branches[i].Downstream, own);
        }

        return squares;
    }

    /// <summary>
    /// Writes the present value less its mean between each span and the one before. Means, unlike single readings,
    /// cancel the gauge's noise.
    /// </summary>
    /// <returns>The squares of one short change and one long one.</returns>
    private double FillChanges(StepHistory series, Curve? toDownstream, Span<double> changes)
    {
        double AsDownstream(double height) => toDownstream?.Extended(height) ?? height;

        int spanBefore = 0;
        for (int i = 0; i < _spans.Length; i++)
        {
            double sum = 0;
            for (int ago = spanBefore + 1; ago <= _spans[i]; ago++)
            {
                sum += series[ago];
            }

            changes[i] = AsDownstream(series[0]) - AsDownstream(sum / (_spans[i] - spanBefore));
            spanBefore = _spans[i];
        }

        return Square(changes[changes.Length / 3]) + Square(changes[^2]);
    }

    /// <summary>
    /// Writes the routed change to a quarter, a half and all of the horizon, and over two past spans.
    /// </summary>
    /// <returns>Their part of the squared activity.</returns>
    private double FillRoutedChanges(RoutedForecast outlook, Span<double> changes)
    {
        ReadOnlySpan<double> held = outlook.Held;
        int longest = _reach.LearningLeads;
        changes[0] = held[(longest + 3) / 4] - held[0];
        changes[1] = held[(longest + 1) / 2] - held[0];
        changes[2] = held[longest] - held[0];
        changes[3] = held[0] - outlook.History.Routed(_spans[1]);
        changes[4] = held[0] - outlook.History.Routed(_spans[^2]);
        return Square(changes[2]) + Square(changes[1]);
    }

    /// <summary>Zero at the median. It stops changing at the edges of the range that calibration saw.</summary>
    private double LevelOf(double height) =>
        Math.Sqrt(Math.Min(_range.ShareOf(height), 1)) - Math.Sqrt(_range.ShareOf(_range.Median));

    /// <summary>Dams, weirs and snow keep the hours of the day.</summary>
    private void FillTimeOfDay(long step, Span<double> terms)
    {
        long sinceMidnight = step * _reach.Grid.Milliseconds % NodaConstants.MillisecondsPerDay;
        double angle = 2 * Math.PI * sinceMidnight / NodaConstants.MillisecondsPerDay;
        double amplitude = DailyAmplitude * _range.Span;
        for (int i = 0; i < DailyHarmonics; i++)
        {
            terms[2 * i] = amplitude * Math.Sin((i + 1) * angle);
            terms[(2 * i) + 1] = amplitude * Math.Cos((i + 1) * angle);
        }
    }
}
