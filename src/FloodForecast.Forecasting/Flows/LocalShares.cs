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
        _all = [];
    }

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
            share.Advance(step, restarts, downstream);
        }
    }

    /// <inheritdoc cref="ILocalShare.AddFuture"/>
    public void AddFuture(long step, Span<double> routed)
    {
        foreach (ILocalShare share in _all)
        {
            share.AddFuture(step, routed);
        }
    }
}
