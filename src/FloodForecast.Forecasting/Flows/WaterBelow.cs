using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// The part of the downstream height that comes up the river: the gauge's own tide, as far as a flood leaves it, and
/// the backwater of each gauge below. The tide needs no reading, so it runs on whichever gauges are lost.
/// </summary>
internal sealed class WaterBelow : ILocalShare
{
    private readonly Reach _reach;
    private readonly TideTable? _tide;

    /// <summary>Working space for a gauge's known future.</summary>
    private readonly double[] _knownHeights;

    private double _tideShare;
    private double _river;

    private WaterBelow(Reach reach, ReachModel model, GaugeFeed[] feeds)
    {
        int leads = Math.Max(reach.Leads, reach.LearningLeads);
        _reach = reach;
        _tide = feeds[^1].Tide;
        _knownHeights = new double[leads + 1];
        _river = model.Tide?.Damping?.From ?? model.Range.Median;
        Backwaters =
        [
            .. model.Backwaters.Select((below, i) => new Backwater(reach, below, feeds[reach.FirstBelow + i])),
        ];
    }

    public Backwater[] Backwaters { get; }

    public double Share => _tideShare + BackwaterShare;

    /// <summary>The tide's part of <see cref="Share"/>, m.</summary>
    public double TideShare => _tideShare;

    /// <summary>The share of the tide that the river leaves at present, from 0 to 1.</summary>
    public double TideGain => _tide?.Tide.GainAt(_river) ?? 0;

    private double BackwaterShare
    {
        get
        {
            double sum = 0;
            foreach (Backwater backwater in Backwaters)
            {
                sum += backwater.Share;
            }

            return sum;
        }
    }

    /// <summary>Null if the reach has neither a tide at its downstream gauge nor a gauge below.</summary>
    /// <param name="feeds">In the order of <see cref="Reach.Gauges"/>.</param>
    public static WaterBelow? Of(Reach reach, GaugeFeed[] feeds) =>
        reach.Model is { FeelsWaterBelow: true } model ? new WaterBelow(reach, model, feeds) : null;

    /// <summary>The tide at a step, as if no flood damped it, m.</summary>
    public double UndampedTideAt(long step) => _tide?[step] ?? 0;

    public StatePart Part() => new("water-below", Version: 1, Transfer);

    public void Advance(long step, bool restarts, GaugeSample? downstream)
    {
        foreach (Backwater backwater in Backwaters)
        {
            backwater.Advance(step, restarts);
        }

        if (restarts && downstream is { } reading && _tide is not null)
        {
            _river = _tide.RemoveFrom(reading.Height - BackwaterShare, reading.Time);
        }

        _tideShare = TideGain * UndampedTideAt(step);
    }

    /// <summary>Notes the downstream height that a step ended with, m. It damps the tide of the next.</summary>
    public void EndStep(double downstream) => _river = downstream - Share;

    /// <param name="routed">Holds all the river's other shares already, since their rise damps the tide.</param>
    public void AddFuture(long step, Span<double> routed)
    {
        AddTide(step, routed);
        foreach (Backwater backwater in Backwaters)
        {
            backwater.AddFuture(heights: [], routed);
        }
    }

    /// <summary>Has each gauge below follow its known future, where <see cref="AddFuture"/> held it.</summary>
    public void Follow(KnownInflows known, long step, Span<double> routed)
    {
        for (int i = 0; i < Backwaters.Length; i++)
        {
            Array.Fill(_knownHeights, Backwaters[i].Height);
            known.Follow(_reach.FirstBelow + i, _reach.Grid.TimeOf(step), _knownHeights);
            Backwaters[i].AddFuture(heights: [], routed, times: -1);
            Backwaters[i].AddFuture(_knownHeights, routed);
        }
    }

    private void AddTide(long step, Span<double> routed)
    {
        if (_tide is null)
        {
            return;
        }

        // Each step's tide is damped by the river of the step before, so go from the last lead to the first.
        for (int lead = routed.Length - 1; lead > 0; lead--)
        {
            double river = _river + (routed[lead - 1] - routed[0]);
            routed[lead] += _tide.Tide.GainAt(river) * _tide[step + lead];
        }

        routed[0] += _tideShare;
    }

    private void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _tideShare);
        codec.Transfer(ref _river);
        foreach (Backwater backwater in Backwaters)
        {
            backwater.Transfer(codec);
        }
    }
}
