using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;
using FloodForecast.Hydraulics.Routing;

namespace FloodForecast.Forecasting.Flows;

/// <summary>Routes one upstream gauge's height down the river, to its share of the downstream height.</summary>
internal sealed class Branch
{
    /// <summary>The running mean of the lateral inflow forgets by this many factors of e in one travel time.</summary>
    private const double LateralForgetting = 3;

    // Bounds on the discharge over the normal discharge, for the methods that know no backwater.
    private const double LeastLoop = 0.5;
    private const double GreatestLoop = 2;

    private readonly BranchModel? _model;
    private readonly BranchInflow _inflow;
    private readonly Dated<Router> _routers;
    private readonly double[] _routerState;

    /// <summary>The share of the lateral inflow's running mean that is kept from one step to the next.</summary>
    private readonly double _lateralRetention;

    private bool _hasStarted;
    private double _height;
    private double _share;
    private double _lateral;

    /// <param name="index">Of its gauge in <see cref="Reach.Upstream"/>.</param>
    public Branch(Reach reach, int index)
    {
        Gauge gauge = reach.Upstream[index];
        _model = reach.Model?.Branches[index];
        _inflow = new BranchInflow(reach, gauge, _model);
        _routers = reach.Method.Routers(_model?.ToChannel() ?? SurveyedChannel(reach, gauge), reach.Step);
        _routerState = new double[_routers.Periods[0].Value.StateLength];
        _lateralRetention = Math.Exp(-LateralForgetting * (reach.Step / reach.TravelTime));
    }

    public bool HasStarted => _hasStarted;

    /// <summary>The upstream height at the last step, m.</summary>
    public double Height => _height;

    /// <summary>Its part of the routed downstream height at the last step, m. Zero before it has started.</summary>
    public double Share => _share;

    /// <summary>The running mean of the estimated lateral inflow, m³/s for each metre.</summary>
    public double Lateral => _lateral;

    /// <summary>Whether the solver failed in the future that was last routed.</summary>
    public bool HasFailedAhead { get; private set; }

    /// <summary>Starts from steady flow.</summary>
    /// <param name="height">At the upstream gauge, m.</param>
    /// <param name="observedDepth">At the downstream gauge, if the routing is to meet it, m.</param>
    /// <param name="tailwater">The depth at the far end, m. Until it is known, the upstream depth stands in.</param>
    public void Start(double height, Instant time, double? observedDepth, double? tailwater)
    {
        _hasStarted = true;
        _height = height;
        _lateral = 0;
        _inflow.Start(height);

        Router router = _routers.At(time);
        Flow inflow = _inflow.Next(router, height, time, _inflow.Memory);
        Flow outflow = router.Start(_routerState, inflow, tailwater ?? (_model is null ? inflow.Depth : height));
        TakeOutflow(router, outflow, observedDepth);
    }

    /// <summary>Routes one step. The parameters are those of <see cref="Start"/>.</summary>
    /// <returns>Whether the method was outside its range.</returns>
    public bool Step(double height, Instant time, double? observedDepth, double? tailwater)
    {
        Router router = _routers.At(time);
        Flow inflow = _inflow.Next(router, height, time, _inflow.Memory);
        double lateral = observedDepth is { } depth
            ? LateralInflow.Solve(router, _routerState, inflow, depth, tailwater)
            : _lateral;
        _lateral = double.Lerp(lateral, _lateral, _lateralRetention);
        _height = height;

        Flow outflow = router.Step(_routerState, inflow, lateral, tailwater);
        TakeOutflow(router, outflow, observedDepth);
        return router.TakeDoubt(_routerState);
    }

    /// <summary>Routes a future on a copy of the state. Each span is indexed by lead, with the present at 0.</summary>
    /// <param name="heights">At the upstream gauge, m.</param>
    /// <param name="tailwaters">The depths at the far end, m. Empty to hold the last.</param>
    /// <param name="shares">Takes this branch's part of the downstream height, m.</param>
    /// <param name="loops">If not empty, takes the outlet's discharge over the normal discharge of its depth.</param>
    public void Roll(
        ReadOnlySpan<double> heights,
        ReadOnlySpan<double> tailwaters,
        Instant now,
        Span<double> shares,
        Span<double> loops
    )
    {
        Router router = _routers.At(now);
        int leads = _hasStarted ? shares.Length - 1 : 0;
        Span<double> inflows = stackalloc double[leads];
        FillInflows(router, heights[1..], now, inflows);

        Span<double> state = stackalloc double[_routerState.Length];
        Span<Flow> outflows = stackalloc Flow[leads];
        _routerState.CopyTo(state);
        router.Roll(state, inflows, _lateral, tailwaters.IsEmpty ? [] : tailwaters[1..], outflows);
        HasFailedAhead = router is SaintVenantRouter && router.TakeDoubt(state);

        shares.Fill(_share);
        loops.Fill(1);
        for (int lead = 1; lead <= leads; lead++)
        {
            shares[lead] = ShareOf(outflows[lead - 1].Depth);
            if (!loops.IsEmpty)
            {
                loops[lead] = LoopOf(router, outflows[lead - 1]);
            }
        }
    }

    public void TransferRouting(StateCodec codec)
    {
        codec.Transfer(ref _hasStarted);
        codec.Transfer(ref _height);
        codec.Transfer(ref _share);
        if (codec.Version == 1)
        {
            // Version 1 held the lateral inflow here. It is now a part of its own.
            codec.Skip(1);
        }

        codec.Transfer(_routerState);
        codec.Transfer(_inflow.Memory);
    }

    public void TransferLateral(StateCodec codec) => codec.Transfer(ref _lateral);

    private static ChannelReach SurveyedChannel(Reach reach, Gauge gauge)
    {
        bool hasRating = gauge.SteadyDischarge(Instant.MaxValue, 0) is not null;
        return reach.Channel! with { InflowIsDepth = !hasRating };
    }

    private static double LoopOf(Router router, Flow outflow)
    {
        double normal = router.Channel.NormalDischarge(outflow.Depth);
        if (normal is not > 0)
        {
            return 1;
        }

        // Under backwater the discharge may be far from normal, and a tide reverses it.
        double loop = outflow.Discharge / normal;
        return router is SaintVenantRouter ? loop : Math.Clamp(loop, LeastLoop, GreatestLoop);
    }

    /// <summary>Turns future heights into what the router reads, which is either depth or discharge.</summary>
    private void FillInflows(Router router, ReadOnlySpan<double> heights, Instant now, Span<double> inflows)
    {
        Span<double> memory = stackalloc double[_inflow.Memory.Length];
        _inflow.Memory.CopyTo(memory);
        for (int i = 0; i < inflows.Length; i++)
        {
            bool repeatsLast = i > 0 && heights[i] == heights[i - 1] && memory.IsEmpty;
            if (repeatsLast)
            {
                inflows[i] = inflows[i - 1];
                continue;
            }

            Flow inflow = _inflow.Next(router, heights[i], now, memory);
            inflows[i] = router.RoutesDepth ? inflow.Depth : inflow.Discharge;
        }
    }

    private void TakeOutflow(Router router, Flow outflow, double? observedDepth)
    {
        double depth = observedDepth is { } observed
            ? router.Observe(_routerState, outflow.Depth, observed)
            : outflow.Depth;
        _share = ShareOf(depth);
    }

    private double ShareOf(double routedDepth) => _model?.Downstream.Extended(routedDepth + _model.Bed) ?? routedDepth;
}
