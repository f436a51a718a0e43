using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Routing;

namespace FloodForecast.Forecasting.Reaches;

/// <summary>Carries one upstream gauge's height down the river, to its share of the downstream height.</summary>
internal sealed class Branch
{
    private readonly Reach _reach;
    private readonly Gauge _gauge;
    private readonly BranchModel? _model;
    private readonly Dated<Router> _routers;
    private readonly double[] _state;

    /// <summary>The share of the lateral inflow's running mean that is kept from one step to the next.</summary>
    private readonly double _lateralMemory;
    private double _lateral;
    private bool _started;
    private double _height;
    private double _share;

    public Branch(Reach reach, int index)
    {
        _reach = reach;
        _gauge = reach.Upstream[index];
        _model = reach.Model?.Branches[index];
        _routers = reach.Method.Routers(_model?.ToChannel() ?? reach.Channel!, reach.Step);
        _state = new double[_routers.Periods[0].Value.StateLength];
        _lateralMemory = Math.Exp(-3 * (reach.Step / reach.TravelTime));
    }

    public bool HasStarted => _started;

    /// <summary>The upstream height at the last step, m.</summary>
    public double Height => _height;

    /// <summary>Its part of the routed downstream height at the last step, m. Zero before it has started.</summary>
    public double Share => _share;

    /// <summary>The running mean of the estimated lateral inflow, m³/s for each metre.</summary>
    public double Lateral => _lateral;

    public void Start(double height, Instant time)
    {
        Router router = _routers.At(time);
        (_started, _height, _lateral) = (true, height, 0);
        _share = ShareOf(router.Start(_state, Inflow(router, height, time)));
    }

    /// <param name="observedDepth">At the downstream gauge, if the lateral inflow is to be estimated from it.</param>
    /// <returns>The scaled gradient at the inlet.</returns>
    public double Step(double height, Instant time, double? observedDepth)
    {
        Router router = _routers.At(time);
        Flow inflow = Inflow(router, height, time);
        double lateral = observedDepth is { } depth ? LateralInflow.Solve(router, _state, inflow, depth) : _lateral;
        _lateral = double.Lerp(lateral, _lateral, _lateralMemory);
        _height = height;
        _share = ShareOf(router.Step(_state, inflow, lateral));
        return Router.TakeGradient(_state);
    }

    /// <summary>Routes a future on a copy of the state. Element 0 of each span is the present.</summary>
    /// <param name="loops">If not empty, takes the outlet's discharge over the normal discharge of its depth.</param>
    public void Roll(ReadOnlySpan<double> heights, Instant now, Span<double> shares, Span<double> loops)
    {
        Router router = _routers.At(now);
        shares.Fill(_share);
        loops.Fill(1);
        Span<double> state = stackalloc double[_state.Length];
        _state.CopyTo(state);
        for (int lead = 1; _started && lead < shares.Length; lead++)
        {
            Flow outflow = router.Step(state, Inflow(router, heights[lead], now), _lateral);
            shares[lead] = ShareOf(outflow);
            if (!loops.IsEmpty && router.Channel.NormalDischarge(outflow.Depth) is > 0 and double normal)
            {
                loops[lead] = Math.Clamp(outflow.Discharge / normal, 0.5, 2);
            }
        }
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _started);
        codec.Transfer(ref _height);
        codec.Transfer(ref _share);
        codec.Transfer(ref _lateral);
        codec.Transfer(_state);
    }

    private Flow Inflow(Router router, double height, Instant time)
    {
        double depth = height - (_model?.Bed ?? 0);
        if (router.RoutesDepth)
        {
            return new Flow(depth, 0);
        }

        // A model's channel has no scale of discharge, so a rating's figures would mean nothing in it.
        double? rated = _model is null ? _reach.RatedDischarge(_gauge, time, height - _reach.HeightOfZero(_gauge, time)) : null;
        return new Flow(depth, rated ?? router.Channel.NormalDischarge(depth));
    }

    private double ShareOf(Flow outflow) => _model?.Downstream.Extended(outflow.Depth + _model.Bed) ?? outflow.Depth;
}
