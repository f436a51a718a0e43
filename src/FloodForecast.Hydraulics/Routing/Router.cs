using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Hydraulics.Routing;

/// <summary>
/// A routing method on one reach. A router is immutable: all that changes is in a span of <see cref="StateLength"/>
/// numbers that the caller owns, and copies to roll a forecast forward. A step allocates nothing.
/// </summary>
public abstract class Router
{
    private const int InDepth = 0, InDischarge = 1, EnteringRate = 2, LeavingRate = 3;
    private const int Entered = 4, Left = 5, LateralVolume = 6, FirstStorage = 7, Gradient = 8, Ledger = 9;

    private protected Router(Channel channel, double length, TimeSpan step)
    {
        ArgumentNullException.ThrowIfNull(channel);
        Channel = channel;
        Length = Require.Positive(length);
        StepSeconds = Require.Positive(step.TotalSeconds, nameof(step));
    }

    /// <summary>How many numbers a state holds.</summary>
    public int StateLength => Ledger + OwnStateLength;

    /// <summary>True if the method reads the inflow's depth, false if it reads its discharge.</summary>
    public abstract bool RoutesDepth { get; }

    internal Channel Channel { get; }

    internal double Length { get; }

    private protected double StepSeconds { get; }

    private protected abstract int OwnStateLength { get; }

    /// <summary>How many parts a step is taken in.</summary>
    private protected virtual int SubSteps => 1;

    /// <summary>Fills a state with steady flow, and returns the flow at the outlet.</summary>
    /// <param name="inflow">Finite. A negative depth or discharge counts as a dry channel.</param>
    /// <exception cref="ArgumentException">The state has the wrong length, or the inflow is not finite.</exception>
    public Flow Start(Span<double> state, Flow inflow)
    {
        Flow steady = Normal(state, inflow);
        state.Clear();
        Fill(state[Ledger..], steady);
        (state[InDepth], state[InDischarge]) = steady;
        state[EnteringRate] = state[LeavingRate] = steady.Discharge;
        state[FirstStorage] = Storage(state[Ledger..]);
        return steady;
    }

    /// <summary>Advances a state by one step, and returns the flow at the outlet.</summary>
    /// <param name="inflow">At the end of the step. Finite. A negative depth or discharge counts as a dry channel.</param>
    /// <param name="lateralInflow">Spread evenly along the reach, as a mean over the step, m³/s for each metre.</param>
    /// <exception cref="ArgumentException">The state has the wrong length, or an inflow is not finite.</exception>
    public Flow Step(Span<double> state, Flow inflow, double lateralInflow = 0)
    {
        Require.Finite(lateralInflow);
        Flow next = Normal(state, inflow);
        Flow previous = new(state[InDepth], state[InDischarge]);
        int parts = SubSteps;
        double seconds = StepSeconds / parts;
        Passage passage = default;
        for (int part = 1; part <= parts; part++)
        {
            double share = (double)part / parts;
            var entering = new Flow(double.Lerp(previous.Depth, next.Depth, share), double.Lerp(previous.Discharge, next.Discharge, share));
            passage = Advance(state[Ledger..], entering, lateralInflow);
            state[Entered] += (state[EnteringRate] + passage.InletDischarge) * seconds / 2;
            state[Left] += (state[LeavingRate] + passage.Outlet.Discharge) * seconds / 2;
            state[LateralVolume] += lateralInflow * Length * seconds;
            state[EnteringRate] = passage.InletDischarge;
            state[LeavingRate] = passage.Outlet.Discharge;
            state[Gradient] = Math.Max(state[Gradient], passage.ScaledGradient);
        }

        (state[InDepth], state[InDischarge]) = next;
        return passage.Outlet;
    }

    /// <summary>The scaled gradient and the water balance since <see cref="Start"/>.</summary>
    public RoutingDiagnostics Diagnose(ReadOnlySpan<double> state)
    {
        double gained = state[Left] + Storage(state[Ledger..]) - state[FirstStorage] - state[Entered] - state[LateralVolume];
        double supplied = state[Entered] + Math.Max(state[LateralVolume], 0);
        return new RoutingDiagnostics(state[Gradient], supplied > 0 ? gained / supplied : 0, state[LateralVolume]);
    }

    /// <summary>Returns the largest scaled gradient since the last call, so that a run with no end can follow it.</summary>
    internal static double TakeGradient(Span<double> state)
    {
        double gradient = state[Gradient];
        state[Gradient] = 0;
        return gradient;
    }

    private protected abstract void Fill(Span<double> state, Flow steady);

    /// <param name="lateral">The mean over the sub-step, m²/s.</param>
    private protected abstract Passage Advance(Span<double> state, Flow inflow, double lateral);

    /// <summary>The water in the reach, m³.</summary>
    private protected abstract double Storage(ReadOnlySpan<double> state);

    private Flow Normal(Span<double> state, Flow inflow)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, StateLength, nameof(state));
        double routed = Math.Max(0, Require.Finite(RoutesDepth ? inflow.Depth : inflow.Discharge, nameof(inflow)));
        return RoutesDepth ? new Flow(routed, Channel.NormalDischarge(routed)) : new Flow(Channel.NormalDepth(routed), routed);
    }

    /// <summary>What one sub-step gives.</summary>
    private protected readonly record struct Passage(Flow Outlet, double InletDischarge, double ScaledGradient);
}
