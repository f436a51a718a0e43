using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>All of a reach's <see cref="ILocalShare"/>s, which its model says that it has.</summary>
internal sealed class LocalShares
{
    private readonly ILocalShare[] _all;

    /// <param name="feeds">In the order of <see cref="Reach.Gauges"/>.</param>
    public LocalShares(Reach reach, GaugeFeed[] feeds, ReachRain rain)
    {
        Below = WaterBelow.Of(reach, feeds);
        _all = Below is null ? [] : [Below];
        if (reach.Model?.Runoff is { } runoff)
        {
            Runoff = new RunoffShare(reach, runoff, rain);
            _all = [.. _all, Runoff];
        }
    }

    /// <summary>Null if the reach feels neither a tide nor a backwater.</summary>
    public WaterBelow? Below { get; }

    /// <summary>Null if the reach has no rain gauge.</summary>
    public RunoffShare? Runoff { get; }

    public bool Exist => _all.Length > 0;

    /// <summary>What they add to the downstream height at the last step, m.</summary>
    public double Share
    {
        get
        {
            double sum = 0;
            foreach (ILocalShare share in _all)
            {
                sum += share.Share;
            }

            return sum;
        }
    }

    public IEnumerable<StatePart> Parts() => _all.Select(share => share.Part());

    /// <inheritdoc cref="ILocalShare.Advance"/>
    public void Advance(long step, bool restarts, GaugeSample? downstream)
    {
        foreach (ILocalShare share in _all)
        {
            // The runoff comes last, and answers for the part of a reading that the others do not.
            share.Advance(step, restarts, share == Runoff ? LessOtherShares(downstream) : downstream);
        }
    }

    /// <inheritdoc cref="ILocalShare.AddFuture"/>
    public void AddFuture(long step, Span<double> routed)
    {
        // The water below goes last, since the river's rise damps its tide.
        Runoff?.AddFuture(step, routed);
        Below?.AddFuture(step, routed);
    }

    private GaugeSample? LessOtherShares(GaugeSample? reading) =>
        reading is { } sample ? sample with { Height = sample.Height - (Share - Runoff!.Share) } : null;
}
