using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Minimising;
using FloodForecast.Forecasting.Readings;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration.Runoff;

/// <summary>
/// Fits one run of the runoff model by Levenberg-Marquardt least squares on the changes of height, weakly shrunk
/// toward a typical catchment.
/// </summary>
internal sealed class RunoffFit
{
    private const int FewestCases = 48;
    private const int MostIterations = 12;
    private const double StepTolerance = 5e-3;

    /// <summary>How far a number is moved to find the derivative.</summary>
    private const double Nudge = 1e-3;

    /// <summary>A number that is 1 from its typical value costs this share of the changes' sum of squares.</summary>
    private const double PriorShare = 3e-4;

    /// <summary>Low water is this quantile of the heights.</summary>
    private const double LowWaterQuantile = 0.002;

    /// <summary>A first guess at the share of rain that reaches the gauge.</summary>
    private const double UsualYield = 0.5;

    private const double LeastMetres = 1e-3;

    private readonly RunoffRecord _record;
    private readonly RunoffCases _cases;
    private readonly RunoffGuess _guess;
    private readonly bool _isUpdated;
    private readonly double _priorWeight;

    private RunoffFit(RunoffRecord record, RainResponse response, bool isUpdated)
    {
        double[] heights = [.. record.Rows.Select(row => isUpdated ? row.Height : row.Unrouted)];
        _record = record;
        _isUpdated = isUpdated;
        _cases = new RunoffCases(record, heights, response);
        if (_cases.Rows.Length < FewestCases)
        {
            throw TooLittleOverlap();
        }

        _guess = GuessFor([.. heights.Where(double.IsFinite)], response);
        double squares = _cases.Changes.Zip(_cases.Weights, (change, weight) => Math.Pow(change * weight, 2)).Sum();
        _priorWeight = Math.Sqrt(PriorShare * squares);
    }

    /// <param name="reach">With all else fitted.</param>
    /// <param name="readings">Those of each of the reach's gauges, and then of each rain gauge.</param>
    /// <exception cref="InputException">The rain and the river were seldom measured together.</exception>
    public static FittedRunoff Run(Reach reach, Reading[][] readings)
    {
        RunoffRecord record = RunoffRecorder.Run(reach, readings);
        RainResponse response = RainResponse.Of(record);
        RunoffRun updated = new RunoffFit(record, response, isUpdated: true).Best();
        RunoffRun free = new RunoffFit(record, response, isUpdated: false).Best();
        return new FittedRunoff(updated, free, (record.Step * response.Steps).TotalHours, response.RisePerMillimetre);
    }

    private static InputException TooLittleOverlap() =>
        new("the record is too short or too broken: the rain and the river were seldom measured together.");

    /// <summary>The guess puts the mean flow at the mean height.</summary>
    private RunoffGuess GuessFor(double[] heights, RainResponse response)
    {
        double lowWater = heights.Quantile(LowWaterQuantile);
        double meanRise = Math.Max(LeastMetres, heights.Average() - lowWater);
        double meanFlow = Math.Max(LeastMetres, UsualYield * _record.Millimetres.Average() / _record.Step.TotalHours);
        return new RunoffGuess(
            (_record.Step * response.Steps).TotalHours,
            _isUpdated ? lowWater : 0,
            Span: Math.Max(LeastMetres, heights.Max() - lowWater),
            UnitRise: meanRise / Math.Pow(meanFlow, 1 / RunoffGuess.UsualExponent),
            _record.Gauges
        );
    }

    private RunoffRun Best()
    {
        var search = new LeastSquares(StepTolerance, MostIterations);
        Vector<double> typical = Vector<double>.Build.Dense(_guess.Count);
        Vector<double> best = search.From(typical, _cases.Changes.Length + _guess.Count, ResidualsAt, JacobianAt);
        return new RunoffTrial(_record, _guess.At(best)).WithUsualState();
    }

    private Matrix<double> JacobianAt(Vector<double> point)
    {
        Vector<double> here = ResidualsAt(point);
        var columns = new Vector<double>[point.Count];
        Parallel.For(0, columns.Length, index => columns[index] = (NudgedResiduals(point, index) - here) / Nudge);
        return Matrix<double>.Build.DenseOfColumnVectors(columns);
    }

    private Vector<double> NudgedResiduals(Vector<double> point, int index)
    {
        Vector<double> nudged = point.Clone();
        nudged[index] += Nudge;
        return ResidualsAt(nudged);
    }

    /// <summary>The weighted errors of the changes, followed by those of the priors on the same scale.</summary>
    private Vector<double> ResidualsAt(Vector<double> point)
    {
        var trial = new RunoffTrial(_record, _guess.At(point));
        double[] errors = _isUpdated ? trial.UpdatedChanges(_cases) : trial.FreeChanges(_cases);
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = (errors[i] - _cases.Changes[i]) * _cases.Weights[i];
        }

        return Vector<double>.Build.Dense([.. errors, .. point * _priorWeight]);
    }
}
