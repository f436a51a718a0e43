using FloodForecast.Forecasting.Basin;
using FloodForecast.Hydraulics.Routing;
using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration.Routing;

/// <summary>
/// One branch while it is being fitted: the river from one upstream gauge to the downstream one. It turns
/// <see cref="BranchParameters"/> into an equivalent channel, and routes the gauge's record through that channel.
/// </summary>
internal sealed class BranchShape
{
    private const int MapKnots = 7;
    private const int FirstSubReaches = 8;

    /// <summary>A surveyed curve goes up to twice the record's range, since a flood plain may lie there.</summary>
    private const int SurveyedKnotsInRange = 16;
    private const int SurveyedKnots = (2 * SurveyedKnotsInRange) + 1;

    /// <summary>The steps that are routed in one call, whose outflows are kept on the stack.</summary>
    private const int BatchLength = 2048;

    private readonly string _gauge;
    private readonly SteppedRecord _record;
    private readonly double[] _heights;
    private readonly RoutingMethod _method;
    private readonly BranchSurvey? _survey;
    private readonly double[] _travelStages;

    /// <param name="branch">The gauge's place among the record's upstream gauges.</param>
    /// <param name="record">What is routed, which may be a sample of the whole.</param>
    /// <param name="whole">It gives the knots.</param>
    public BranchShape(
        string gauge,
        SteppedRecord record,
        SteppedRecord whole,
        int branch,
        RoutingMethod method,
        BranchSurvey? survey
    )
    {
        _gauge = gauge;
        _record = record;
        _heights = record.Upstream[branch];
        _method = method;
        _survey = survey;

        double[] sorted = [.. whole.Upstream[branch].Order()];
        _travelStages = Knots(sorted, BranchParameters.TravelKnots);
        MapStages = Knots(sorted, MapKnots);
    }

    /// <summary>The knots of the map from routed to downstream height. They span the readings.</summary>
    public double[] MapStages { get; }

    /// <summary>The highest upstream reading less the lowest, m.</summary>
    public double Range => MapStages[^1] - MapStages[0];

    public int SubReaches { get; set; } = FirstSubReaches;

    private double TypicalStage => MapStages[MapKnots / 2];

    /// <param name="map">The downstream height at each of <see cref="MapStages"/>.</param>
    public BranchModel ToModel(BranchParameters parameters, double[] map)
    {
        var travel = new Curve(_travelStages, parameters.TravelHours);
        double[] ends = [_travelStages[0], _travelStages[^1]];
        var diffusion = new Curve(ends, [parameters.LowDiffusion, parameters.HighDiffusion]);
        if (_survey is not null)
        {
            travel = ShapedLike(travel, stage => 1 / _survey.FlowAt(stage).Celerity);
            diffusion = ShapedLike(diffusion, stage => _survey.FlowAt(stage).DiffusionLength);
        }

        double bed = MapStages[0] - (Range * parameters.BedDepth);
        return new BranchModel(_gauge, bed, TypicalStage, SubReaches, travel, diffusion, new Curve(MapStages, map));
    }

    /// <summary>The routed height at every row of the record, on the upstream gauge's scale.</summary>
    public double[] Route(BranchParameters parameters)
    {
        BranchModel model = ToModel(parameters, MapStages);
        Router router = _method.Create(model.ToChannel(), _record.Step.ToTimeSpan());
        var state = new double[router.StateLength];
        Span<Flow> outflows = stackalloc Flow[BatchLength];

        // Each row holds its inflow until it is routed, and its routed height from then on.
        double[] rows = Array.ConvertAll(_heights, height => Inflow(router, height - model.Bed));
        int row = 0;
        while (row < rows.Length)
        {
            int count = RouteBatch(router, state, rows, row, outflows);
            for (int i = 0; i < count; i++)
            {
                rows[row + i] = outflows[i].Depth + model.Bed;
            }

            row += count;
        }

        return rows;
    }

    /// <summary>Halfway between even spacing and even counts: floods get knots, and every knot gets readings.</summary>
    private static double[] Knots(double[] sortedHeights, int count)
    {
        var knots = new double[count];
        for (int i = 0; i < count; i++)
        {
            double share = (double)i / (count - 1);
            double evenlySpaced = double.Lerp(sortedHeights[0], sortedHeights[^1], share);
            double evenlyCounted = SortedArrayStatistics.Quantile(sortedHeights, share);
            knots[i] = (evenlySpaced + evenlyCounted) / 2;
        }

        return knots;
    }

    private static double Inflow(Router router, double depth) =>
        router.RoutesDepth ? depth : router.Channel.NormalDischarge(depth);

    /// <summary>Routes from a row on, as far as the next gap. After a gap it starts from steady flow.</summary>
    /// <returns>How many outflows it wrote.</returns>
    private int RouteBatch(Router router, double[] state, double[] inflows, int first, Span<Flow> outflows)
    {
        if (_record.StartsStretch(first))
        {
            outflows[0] = router.Start(state, new Flow(inflows[first], inflows[first]));
            return 1;
        }

        int count = _record.RowsLeftInStretch(first, most: outflows.Length);
        router.Roll(state, inflows.AsSpan(first, count), 0, [], outflows);
        return count;
    }

    /// <summary>Gives a fitted curve the shape of a surveyed one, and keeps its value at the typical stage.</summary>
    private Curve ShapedLike(Curve fitted, Func<double, double> surveyed)
    {
        var stages = new double[SurveyedKnots];
        var values = new double[SurveyedKnots];
        for (int i = 0; i < SurveyedKnots; i++)
        {
            stages[i] = MapStages[0] + (Range * i / SurveyedKnotsInRange);
            values[i] = fitted.Clamped(stages[i]) * surveyed(stages[i]) / surveyed(TypicalStage);
        }

        return new Curve(stages, values);
    }
}
