using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Hydraulics.Routing;

/// <summary>Variable-parameter Muskingum stage routing (Perumal and Ranga Raju, as given by Saxena 2019).</summary>
public sealed class VpmsRouter : Router
{
    private const int Refinements = 2;

    // The state is the inlet's depth, then these for each sub-reach.
    private const int OutletDepth = 0, Celerity = 1, DiffusionLength = 2, Width = 3, Cell = 4;

    private readonly MuskingumGrid _grid;
    private readonly double? _fixedCelerity;

    /// <summary>Routes depth along a reach.</summary>
    /// <param name="length">m, above zero.</param>
    /// <param name="step">Above zero.</param>
    /// <param name="subReaches">1 to 1,000. By default one for each kilometre, from 4 to 50.</param>
    /// <exception cref="ArgumentOutOfRangeException">A number is outside its range.</exception>
    public VpmsRouter(Channel channel, double length, TimeSpan step, int? subReaches = null)
        : base(channel, length, step) => _grid = MuskingumGrid.For(channel, length, StepSeconds, subReaches);

    /// <summary>Makes it modified VPMS: the celerity is fixed at the length over this, whatever the flow. Above zero.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not above zero.</exception>
    public TimeSpan? TravelTime
    {
        get => _fixedCelerity is { } celerity ? TimeSpan.FromSeconds(Length / celerity) : null;
        init => _fixedCelerity = value is { } time ? Length / Require.Positive(time.TotalSeconds, nameof(TravelTime)) : null;
    }

    /// <inheritdoc/>
    public override bool RoutesDepth => true;

    private protected override int OwnStateLength => 1 + (Cell * _grid.SubReaches);

    private protected override int SubSteps => _grid.SubSteps;

    private protected override void Fill(Span<double> state, Flow steady)
    {
        NormalFlow normal = Channel.At(steady.Depth);
        state[0] = steady.Depth;
        for (int i = 1; i < state.Length; i += Cell)
        {
            state[i + OutletDepth] = steady.Depth;
            state[i + Celerity] = _fixedCelerity ?? normal.Celerity;
            state[i + DiffusionLength] = normal.DiffusionLength;
            state[i + Width] = normal.TopWidth;
        }
    }

    private protected override Passage Advance(Span<double> state, Flow inflow, double lateral)
    {
        MuskingumGrid grid = _grid;
        double perDx = 1 / grid.Dx;
        double yu = inflow.Depth;
        double lastYu = state[0];
        double lastCellInlet = yu;
        state[0] = yu;
        for (int i = 1; i < state.Length; i += Cell)
        {
            Span<double> cell = state.Slice(i, Cell);
            (double lastYd, double lastC3, double lastL, double lastB3) = (cell[OutletDepth], cell[Celerity], cell[DiffusionLength], cell[Width]);
            (double c3, double l, double b3) = (lastC3, lastL, lastB3);
            double yd = grid.Outlet(grid.Dx / c3, 0.5 - (l * perDx), yu, lastYu, lastYd, lateral / b3);
            for (int pass = 0; pass < Refinements; pass++)
            {
                double yM = (yu + yd) / 2;
                NormalFlow middle = Channel.At(yM);
                l = middle.DiffusionLength;

                // Far outside the method's range, section 3 would otherwise be extrapolated to below the bed.
                double y3 = yM + double.ClampNative(l * (yd - yu) * perDx, -yM / 2, yM / 2);
                NormalFlow third = Channel.At(y3);
                c3 = _fixedCelerity ?? third.Celerity * middle.Discharge / third.Discharge;
                b3 = third.TopWidth;
                double source = lateral == 0 ? 0 : lateral * ((1 / b3) + (1 / lastB3)) / 2;
                yd = grid.Outlet(2 * grid.Dx / (c3 + lastC3), 0.5 - ((l + lastL) * perDx / 2), yu, lastYu, lastYd, source);
            }

            (cell[OutletDepth], cell[Celerity], cell[DiffusionLength], cell[Width]) = (yd, c3, l, b3);
            (lastCellInlet, yu, lastYu) = (yu, yd, lastYd);
        }

        (double inletDischarge, _, double gradient) = Discharges(state[0], state[1 + OutletDepth]);
        return new Passage(new Flow(yu, Discharges(lastCellInlet, yu).Outlet), inletDischarge, gradient);
    }

    private protected override double Storage(ReadOnlySpan<double> state)
    {
        double area = 0;
        double yu = state[0];
        for (int i = 1; i < state.Length; i += Cell)
        {
            area += Channel.At((yu + state[i + OutletDepth]) / 2).Area;
            yu = state[i + OutletDepth];
        }

        return area * _grid.Dx;
    }

    private (double Inlet, double Outlet, double Gradient) Discharges(double yu, double yd)
    {
        double yM = (yu + yd) / 2;
        NormalFlow middle = Channel.At(yM);
        double gradient = (yd - yu) * middle.InverseSlope / _grid.Dx;
        double loop = Math.Sqrt(Math.Max(0, 1 - gradient));
        double qM = Channel.NormalDischarge(yM) * loop;
        double halfDifference = middle.RatingSlope * loop * (yd - yM);
        return (Math.Max(0, qM - halfDifference), Math.Max(0, qM + halfDifference), Math.Abs(gradient));
    }
}
