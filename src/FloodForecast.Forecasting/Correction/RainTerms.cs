using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction;

/// <summary>What the rain that has fallen adds to the regression's terms.</summary>
/// <remarks>
/// In order, they are each run's change to every anchor; the updated run's recent misses; each river gauge's
/// recent changes, as it read them; and each rain gauge's recent totals, times the soil's wetness.
/// </remarks>
internal sealed class RainTerms : ITermGroup
{
    private const int Runs = 2;
    private const int MostSpans = 7;

    /// <summary>The latest steps of an upstream gauge tell most of a flash flood.</summary>
    private const int UpstreamSpans = 3;

    private readonly AnchorLeads _anchors;
    private readonly int _gauges;
    private readonly int _branches;
    private readonly double _risePerMillimetre;

    /// <summary>Where each span of the past ends, in steps ago. They rise by a constant ratio.</summary>
    private readonly int[] _spans;

    public RainTerms(Reach reach, FittedRunoff runoff)
    {
        _anchors = new AnchorLeads(reach);
        _gauges = reach.Rain.Count;
        _branches = reach.Upstream.Count;
        _risePerMillimetre = runoff.RisePerMillimetre;
        Memory = RunoffShare.MemoryOf(reach, runoff);
        int SpanAt(int i) => Math.Max(i + 1, (int)Math.Round(Math.Pow(Memory, i / (MostSpans - 1.0))));
        _spans = [.. Enumerable.Range(0, MostSpans).Select(SpanAt)];
    }

    public int Count => (Runs * _anchors.Count) + ((2 + _gauges) * _spans.Length) + (_branches * UpstreamSpans);

    public int Memory { get; }

    public double Fill(RoutedForecast outlook, Span<double> terms)
    {
        RunoffFutures futures = outlook.Runoff!;
        RunoffShare runoff = futures.Runoff;
        Span<double> rest = terms;
        _anchors.Sample(futures.UpdatedChange, Take(ref rest, _anchors.Count));
        _anchors.Sample(futures.FreeChange, Take(ref rest, _anchors.Count));
        FillSums(runoff.Misses, factor: 1, Take(ref rest, _spans.Length));
        FillOwnChanges(outlook.History, Take(ref rest, _spans.Length));
        for (int branch = 0; branch < _branches; branch++)
        {
            FillChanges(outlook.History.Upstream[branch], Take(ref rest, UpstreamSpans));
        }

        double squares = 0;
        for (int gauge = 0; gauge < _gauges; gauge++)
        {
            Span<double> totals = Take(ref rest, _spans.Length);
            FillSums(runoff.FallenAt(gauge), _risePerMillimetre * runoff.Updated.Wetness, totals);
            squares += Math.Pow(totals[0] + totals[1], 2) / _gauges;
        }

        return squares;
    }

    private static Span<double> Take(scoped ref Span<double> rest, int count)
    {
        Span<double> taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    private void FillSums(StepHistory series, double factor, Span<double> sums)
    {
        int ago = 0;
        for (int i = 0; i < _spans.Length; i++)
        {
            sums[i] = 0;
            for (; ago < _spans[i]; ago++)
            {
                sums[i] += factor * series[ago];
            }
        }
    }

    private void FillChanges(StepHistory series, Span<double> changes)
    {
        int spanBefore = 0;
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] = series[spanBefore] - series[_spans[i]];
            spanBefore = _spans[i];
        }
    }

    private void FillOwnChanges(ReachHistory history, Span<double> changes)
    {
        int spanBefore = 0;
        for (int i = 0; i < _spans.Length; i++)
        {
            changes[i] = history.Downstream(spanBefore) - history.Downstream(_spans[i]);
            spanBefore = _spans[i];
        }
    }
}
