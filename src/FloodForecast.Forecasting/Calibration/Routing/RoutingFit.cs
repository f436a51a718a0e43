using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Minimising;
using FloodForecast.Forecasting.Readings;
using MathNet.Numerics.LinearAlgebra;

namespace FloodForecast.Forecasting.Calibration.Routing;

/// <summary>
/// Fits every branch's equivalent channel: a coarse search for a start, then Levenberg-Marquardt. Each trial routes
/// the record, and <see cref="StageMapFit"/> then says how much of the downstream changes that routing leaves over.
/// </summary>
internal sealed class RoutingFit
{
    /// <summary>A branch has a sub-reach for each step of its travel time, within these limits.</summary>
    private const int FewestSubReaches = 4;
    private const int MostSubReaches = 12;

    /// <summary>Each round weighs down the outliers of the last, and then refines the fit.</summary>
    private const int Rounds = 2;
    private const int MostIterations = 8;
    private const double StepTolerance = 2e-3;

    /// <summary>How far a parameter, which is a logarithm, is moved to find the derivative.</summary>
    private const double Nudge = 0.01;

    /// <summary>
    /// The travel times that the coarse search tries, as multiples of the clearest lag. That lag is short of the travel
    /// time on a diffusive reach, and only a weak guide at a confluence.
    /// </summary>
    private static readonly double[] SingleBranchFactors = [0.7, 1, 1.4, 2];
    private static readonly double[] ConfluenceFactors = [0.1, 0.25, 0.45, 0.7, 1, 1.4, 2, 3];
    private static readonly double[] DiffusionsToTry = [0.04, 0.2];

    private readonly IReadOnlyList<BranchShape> _shapes;
    private readonly StageMapFit _maps;
    private readonly Duration[] _travelTimes;
    private readonly Duration _step;
    private readonly Duration _clearestLag;

    /// <summary>The <see cref="BranchParameters"/> of all the branches, end to end.</summary>
    private double[] _parameters;

    /// <summary>Each branch's routed heights under <see cref="_parameters"/>.</summary>
    private double[][] _routed;

    /// <param name="travelTimes">A first guess at each branch's travel time.</param>
    /// <param name="clearestLag">The downstream changes are fitted over this span.</param>
    public RoutingFit(
        SteppedRecord record,
        IReadOnlyList<BranchShape> shapes,
        IEnumerable<Duration> travelTimes,
        Duration clearestLag
    )
    {
        _shapes = shapes;
        _step = record.Step;
        _clearestLag = clearestLag;
        _travelTimes = [.. travelTimes];
        _maps = new StageMapFit(record, shapes, new StepGrid(record.Step).StepsIn(clearestLag));
        _parameters =
        [
            .. _travelTimes.SelectMany(time => BranchParameters.Uniform(time, BranchParameters.UsualDiffusion)),
        ];
        _routed = RouteAll();
    }

    /// <summary>How many downstream changes there are to fit.</summary>
    public int SampleCount => _maps.SampleCount;

    /// <summary>The share of the downstream changes' variance that the routing explains.</summary>
    public double Explained => 1 - (SumOfSquares(_routed) / _maps.TotalSquares);

    /// <summary>The branches as they are fitted so far, each with its best stage map.</summary>
    public IReadOnlyList<BranchModel> Branches => [.. _maps.Maps(_routed).Select(ModelOf)];

    public void Run()
    {
        for (int branch = 0; branch < _shapes.Count; branch++)
        {
            MoveToBestStart(branch);
            _shapes[branch].SubReaches = SubReachesFor(travelSteps: _travelTimes[branch] / _step);
        }

        _routed = RouteAll();
        for (int round = 0; round < Rounds; round++)
        {
            _maps.WeighDownOutliers(_routed);
            Refine();
        }
    }

    /// <summary>
    /// A wave that crosses within a step shows no shape, and each sub-reach would only add sub-steps.
    /// </summary>
    private static int SubReachesFor(double travelSteps)
    {
        double fewest = Math.Min(FewestSubReaches, Math.Ceiling(FewestSubReaches * travelSteps));
        return (int)Math.Clamp(Math.Round(travelSteps), fewest, MostSubReaches);
    }

    private BranchModel ModelOf(double[] map, int branch) =>
        _shapes[branch].ToModel(BranchParameters.Of(branch, _parameters), map);

    private double SumOfSquares(double[][] routed) => _maps.Residuals(routed).Sum(residual => residual * residual);

    private double[][] RouteAll()
    {
        double[] Route(BranchShape shape, int branch) => shape.Route(BranchParameters.Of(branch, _parameters));
        return [.. _shapes.AsParallel().AsOrdered().Select(Route)];
    }

    /// <summary>The routed heights as they would be if one branch alone had other parameters.</summary>
    private double[][] RoutedWith(int branch, BranchParameters parameters)
    {
        double[][] routed = [.. _routed];
        routed[branch] = _shapes[branch].Route(parameters);
        return routed;
    }

    /// <summary>The coarse search: tries uniform channels for one branch, and leaves the others as they are.</summary>
    private void MoveToBestStart(int branch)
    {
        Start[] starts = [.. StartsToTry(branch).OrderBy(start => start.TravelTime)];
        double MisfitOf(Start start) => SumOfSquares(RoutedWith(branch, new BranchParameters(start.Parameters)));
        double[] misfits = [.. starts.AsParallel().AsOrdered().Select(MisfitOf)];
        Start best = starts[Array.IndexOf(misfits, misfits.Min())];

        _travelTimes[branch] = best.TravelTime;
        best.Parameters.CopyTo(_parameters, branch * BranchParameters.Count);
        _routed = RoutedWith(branch, BranchParameters.Of(branch, _parameters));
    }

    private IEnumerable<Start> StartsToTry(int branch)
    {
        double[] factors = _shapes.Count == 1 ? SingleBranchFactors : ConfluenceFactors;
        Duration[] travelTimes = [.. factors.Select(factor => _clearestLag * factor), _travelTimes[branch]];
        foreach (Duration travelTime in travelTimes.Distinct())
        {
            foreach (double diffusion in DiffusionsToTry)
            {
                yield return new Start(travelTime, BranchParameters.Uniform(travelTime, diffusion));
            }
        }
    }

    private void Refine()
    {
        var search = new LeastSquares(StepTolerance, MostIterations);
        Vector<double> start = Vector<double>.Build.DenseOfArray(_parameters);
        MoveTo(search.From(start, Residuals(_parameters, _routed).Count, ResidualsAt, JacobianAt));
    }

    /// <summary>Routing is the costly part, so it is done again only for a new point.</summary>
    private void MoveTo(Vector<double> point)
    {
        if (!point.SequenceEqual(_parameters))
        {
            _parameters = point.ToArray();
            _routed = RouteAll();
        }
    }

    private Vector<double> ResidualsAt(Vector<double> point)
    {
        MoveTo(point);
        return Residuals(_parameters, _routed);
    }

    private Matrix<double> JacobianAt(Vector<double> point)
    {
        Vector<double> here = ResidualsAt(point);
        var columns = new Vector<double>[_parameters.Length];
        Parallel.For(0, columns.Length, index => columns[index] = (NudgedResiduals(index) - here) / Nudge);
        return Matrix<double>.Build.DenseOfColumnVectors(columns);
    }

    private Vector<double> NudgedResiduals(int index)
    {
        double[] nudged = [.. _parameters];
        nudged[index] += Nudge;
        int branch = index / BranchParameters.Count;
        return Residuals(nudged, RoutedWith(branch, BranchParameters.Of(branch, nudged)));
    }

    /// <summary>The residuals of the downstream changes, followed by those of the priors on the same scale.</summary>
    private Vector<double> Residuals(double[] parameters, double[][] routed)
    {
        double[] Oddness(Duration travelTime, int branch) =>
            BranchParameters.Of(branch, parameters).Oddness(travelTime);
        IEnumerable<double> priors = _travelTimes.SelectMany(Oddness).Select(oddness => oddness * _maps.Noise);
        return Vector<double>.Build.Dense([.. _maps.Residuals(routed), .. priors]);
    }

    /// <summary>A uniform channel from which the fit of one branch could start.</summary>
    private sealed record Start(Duration TravelTime, double[] Parameters);
}
