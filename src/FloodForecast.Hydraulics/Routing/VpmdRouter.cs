using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Hydraulics.Routing;

/// <summary>Variable-parameter Muskingum discharge routing, with its stage (Perumal, as given by Dubey 2008).</summary>
public sealed class VpmdRouter : Router
{
    // The state is the inlet's discharge, then these for each sub-reach.
    private const int OutletDischarge = 0, K = 1, Theta = 2, Cell = 3;

    private readonly MuskingumGrid _grid;

    /// <summary>Routes discharge along a reach.</summary>
    /// <param name="length">m, above zero.</param>
    /// <param name="step">Above zero.</param>
    /// <param name="subReaches">1 to 1,000. By default one for each kilometre, from 4 to 50.</param>
    /// <exception cref="ArgumentOutOfRangeException">A number is outside its range.</exception>
    public VpmdRouter(Channel channel, double length, TimeSpan step, int? subReaches = null)
        : base(channel, length, step) => _grid = MuskingumGrid.For(channel, length, StepSeconds, subReaches);

    /// <inheritdoc/>
    public override bool RoutesDepth => false;

    private protected override int OwnStateLength => 1 + (Cell * _grid.SubReaches);

    private protected override int SubSteps => _grid.SubSteps;

    private protected override void Fill(Span<double> state, Flow steady)
    {
        (double k, double theta) = Parameters(steady.Discharge, steady.Discharge, 0.5);
        state[0] = steady.Discharge;
        for (int i = 1; i < state.Length; i += Cell)
        {
            state[i + OutletDischarge] = steady.Discharge;
            state[i + K] = k;
            state[i + Theta] = theta;
        }
    }

    private protected override Passage Advance(Span<double> state, Flow inflow, double lateral)
    {
        double qu = inflow.Discharge;
        double lastQu = state[0];
        double lastCellInlet = qu;
        double added = lateral * _grid.Dx;
        state[0] = qu;
        for (int i = 1; i < state.Length; i += Cell)
        {
            Span<double> cell = state.Slice(i, Cell);
            double lastQd = cell[OutletDischarge];
            double qd = _grid.Outlet(cell[K], cell[Theta], qu, lastQu, lastQd, added / cell[K]);
            (cell[K], cell[Theta]) = Parameters(qu, qd, cell[Theta]);
            cell[OutletDischarge] = qd = _grid.Outlet(cell[K], cell[Theta], qu, lastQu, lastQd, added / cell[K]);
            (lastCellInlet, qu, lastQu) = (qu, qd, lastQd);
        }

        SubReachMiddle first = SubReachMiddle.Of(Channel, state[0], state[1 + OutletDischarge], state[1 + Theta]);
        SubReachMiddle last = SubReachMiddle.Of(Channel, lastCellInlet, qu, state[state.Length - Cell + Theta]);

        return new Passage(new Flow(last.DepthWhere(qu), qu), inflow.Discharge, first.ScaledGradient);
    }

    private protected override double Storage(ReadOnlySpan<double> state)
    {
        double area = 0;
        double qu = state[0];
        for (int i = 1; i < state.Length; i += Cell)
        {
            area += SubReachMiddle.Of(Channel, qu, state[i + OutletDischarge], state[i + Theta]).Normal.Area;
            qu = state[i + OutletDischarge];
        }

        return area * _grid.Dx;
    }

    private (double K, double Theta) Parameters(double qu, double qd, double theta)
    {
        SubReachMiddle middle = SubReachMiddle.Of(Channel, qu, qd, theta);
        NormalFlow third = Channel.At(middle.DepthWhere(middle.Q3));
        double c3 = third.Celerity * middle.Normal.Discharge / third.Discharge;
        double inertia = Math.Max(0, 1 - (middle.Normal.Inertia * middle.Loop * middle.Loop));
        return (_grid.Dx / c3, 0.5 - (third.DiffusionLength * inertia / _grid.Dx));
    }
}
