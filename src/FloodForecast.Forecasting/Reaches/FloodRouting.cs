using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Routing;

namespace FloodForecast.Forecasting.Reaches;

/// <summary>A whole recorded hydrograph routed through a channel, with no forecast and no error model.</summary>
internal sealed class FloodRouting
{
    private const int MostSteps = 20_000_000;

    private readonly Instant _start;
    private readonly Flow[] _outflows;

    /// <param name="inflow">Two or more depths or discharges. Gaps are filled by straight lines.</param>
    /// <param name="outletDepths">The downstream gauge's record, to estimate the lateral inflow from.</param>
    /// <exception cref="InputException">The record spans too many steps.</exception>
    public FloodRouting(RoutingMethod method, ChannelReach channel, Reading[] inflow, bool isDepth, Reading[]? outletDepths = null)
    {
        // The record's own interval, divided until the scheme can follow a wave from one step to the next.
        Duration interval = inflow.UsualInterval();
        Step = interval / Math.Ceiling(interval / Duration.FromMinutes(15));
        _start = inflow[0].Time;
        double steps = Math.Ceiling((inflow[^1].Time - _start) / Step);
        if (steps > MostSteps)
        {
            throw new InputException($"the record spans {steps:F0} steps of {Step.Brief()}, and the limit is {MostSteps}. Is one of its times wrong?");
        }

        Flow[] inflows =
        [
            .. Enumerable.Range(0, (int)steps + 1).Select(i => inflow.ValueAt(_start + (Step * i), Duration.MaxValue) ?? inflow[^1].Value)
                .Select(value => isDepth ? new Flow(value, channel.Channel.NormalDischarge(value)) : new Flow(channel.Channel.NormalDepth(value), value)),
        ];
        double halfway = (inflows.Min(flow => flow.Discharge) + inflows.Max(flow => flow.Discharge)) / 2;
        Dated<Router> routers = method.Routers(channel with { ReferenceDischarge = channel.ReferenceDischarge ?? Math.Max(halfway, 1e-3) }, Step);
        Router = routers.At(_start);
        var state = new double[Router.StateLength];
        _outflows = new Flow[inflows.Length];
        _outflows[0] = Router.Start(state, inflows[0]);
        for (int i = 1; i < inflows.Length; i++)
        {
            Instant time = _start + (Step * i);
            Router router = routers.At(time);
            double lateral = outletDepths?.ValueAt(time, Duration.MaxValue) is { } depth ? LateralInflow.Solve(router, state, inflows[i], depth) : 0;
            _outflows[i] = router.Step(state, inflows[i], lateral);
        }

        Diagnostics = Router.Diagnose(state);
        if (Router.RoutesDepth != isDepth)
        {
            // Converting the inflow by the steady rating distorts its gradient, so a method that reads it as given is asked.
            double gradient = new FloodRouting(isDepth ? RoutingMethod.Vpms : RoutingMethod.Vpmd, channel, inflow, isDepth).Diagnostics.ScaledGradient;
            Diagnostics = Diagnostics with { ScaledGradient = gradient };
        }

        double deepest = inflows.Select(flow => flow.Depth).Concat(outletDepths?.Select(reading => reading.Value) ?? []).Max();
        HasDiverged = !(_outflows.Max(flow => flow.Depth) <= (1.25 * deepest) + 0.01) || !_outflows.All(flow => double.IsFinite(flow.Discharge));
    }

    public Duration Step { get; }

    public Router Router { get; }

    public RoutingDiagnostics Diagnostics { get; }

    /// <summary>The outflow stands well above anything that came in.</summary>
    public bool HasDiverged { get; }

    /// <summary>Null outside the inflow's span.</summary>
    public Flow? At(Instant time)
    {
        double position = (time - _start) / Step;
        if (position < 0 || position > _outflows.Length - 1 + 1e-6)
        {
            return null;
        }

        int i = Math.Min((int)position, _outflows.Length - 2);
        (Flow before, Flow after) = (_outflows[i], _outflows[i + 1]);
        return new Flow(double.Lerp(before.Depth, after.Depth, position - i), double.Lerp(before.Discharge, after.Discharge, position - i));
    }
}
