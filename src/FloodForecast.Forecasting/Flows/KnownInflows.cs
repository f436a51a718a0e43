using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// What is known at one step of the future at each of a reach's inputs, from a forecast or a schedule.
/// </summary>
/// <param name="feeds">In the order of <see cref="Reach.Gauges"/>.</param>
internal sealed class KnownInflows(Reach reach, GaugeFeed[] feeds)
{
    /// <summary>Keeps the weights finite where no branch moves the downstream height, m².</summary>
    private const double LeastVariance = 1e-9;

    private readonly ExpectedStages?[] _futures = new ExpectedStages?[reach.Inputs.Count];
    private readonly double[] _inputWeights = InputWeights(reach);
    private readonly double _halfTravelSteps = reach.TravelTime / reach.Step / 2;

    public bool HasAny => Array.Exists(_futures, future => future is not null);

    /// <summary>Whether there are futures, and each is a forecast that rests on rain. A schedule does not.</summary>
    public bool AreForecastFromRain =>
        HasAny && Array.TrueForAll(_futures, future => future is null || future.Rain != default);

    /// <param name="input">An index into <see cref="Reach.Inputs"/>.</param>
    public bool IsDegraded(int input) => _futures[input] is { IsDegraded: true };

    /// <summary>Joins a reach's own assumption about the rain with those of the reaches above.</summary>
    public RainAssumption RainWith(RainAssumption own) =>
        _futures.Aggregate(own, (rain, future) => rain.And(future?.Rain ?? default));

    public void Clear() => Array.Clear(_futures);

    /// <summary>Takes each input's future from the source, unless it has already ended.</summary>
    public void Ask(ExpectedStagesSource source, Instant now)
    {
        for (int input = 0; input < _futures.Length; input++)
        {
            ExpectedStages? future = source(input, now);
            bool reachesAhead = future is { Stages.Length: > 0 } && future.Stages[^1].Time > now;
            _futures[input] = reachesAhead ? future : null;
        }
    }

    /// <summary>From 0 to 1, how much of the inflow that bears on a lead is known.</summary>
    public double KnownShare(int lead, Instant now)
    {
        double neededSteps = Math.Max(1, lead - _halfTravelSteps);
        double share = 0;
        for (int i = 0; i < _inputWeights.Length; i++)
        {
            double knownSteps = _futures[i] is { } future ? (future.Stages[^1].Time - now) / reach.Step : 0;
            share += _inputWeights[i] * Math.Min(1, knownSteps / neededSteps);
        }

        return share;
    }

    /// <summary>Writes an input's heights less its tide from lead 1 on, if its future is known.</summary>
    /// <param name="heights">By lead, with the present height at 0, m.</param>
    public void Follow(int input, Instant now, double[] heights)
    {
        if (_futures[input] is not { } future)
        {
            return;
        }

        Reading[] path = PathOf(future, feeds[input], now, heights[0]);
        for (int lead = 1; lead < heights.Length; lead++)
        {
            heights[lead] = path.HeldAt(now + (reach.Step * lead));
        }
    }

    /// <summary>Does as <see cref="Follow"/> for the gauge at the reach's far end, if it has one.</summary>
    public void FollowFarEnd(Instant now, double[] depths)
    {
        int farEnd = reach.Upstream.Count;
        if (farEnd < reach.FirstBelow)
        {
            Follow(farEnd, now, depths);
        }
    }

    /// <summary>
    /// An input counts as the square of the range that it adds to the downstream height. They sum to 1.
    /// </summary>
    private static double[] InputWeights(Reach reach)
    {
        if (reach.Model is not { } model)
        {
            return [1];
        }

        int farEnds = reach.FirstBelow - reach.Upstream.Count;
        double[] variances =
        [
            .. model.Branches.Select(branch => VarianceOf(branch.Downstream)),
            .. new double[farEnds],
            .. model.Backwaters.Select(backwater => VarianceOf(backwater.Downstream)),
        ];
        double total = variances.Sum();
        return [.. variances.Select(variance => variance / total)];
    }

    private static double VarianceOf(Curve toDownstream)
    {
        double[] shares = toDownstream.Values;
        return Math.Pow(shares[^1] - shares[0], 2) + LeastVariance;
    }

    /// <summary>The future as heights. One that has yet to begin is led up to from the present height.</summary>
    private Reading[] PathOf(ExpectedStages future, GaugeFeed feed, Instant now, double presentHeight)
    {
        Reading HeightOf(Reading stage)
        {
            double height = stage.Value + reach.HeightOfZero(feed.Gauge, stage.Time) - feed.Slip;
            return stage with { Value = feed.Tide?.RemoveFrom(height, stage.Time.ToUnixTimeMilliseconds()) ?? height };
        }

        Reading[] heights = [.. future.Stages.Select(HeightOf)];
        if (heights[0].Time <= now)
        {
            return heights;
        }

        Instant heldUntil = Instant.Max(now, future.Start ?? heights[0].Time - reach.Step);
        return [new Reading(heldUntil, presentHeight), .. heights];
    }
}
