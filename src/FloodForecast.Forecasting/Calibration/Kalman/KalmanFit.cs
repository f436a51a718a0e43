using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Correction;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace FloodForecast.Forecasting.Calibration.Kalman;

/// <summary>
/// Fits the Kalman error model's constants to the error at a quarter, a half and the whole of the horizon. Fitted at
/// one step ahead, the model would chase noise.
/// </summary>
internal sealed class KalmanFit
{
    /// <summary>A long record is thinned to about this many scored forecasts.</summary>
    private const int MostForecasts = 4000;
    private const int MostReservoirs = 3;

    /// <summary>Errors this many of the longest leads apart count as independent.</summary>
    private const int LeadsBetweenIndependentErrors = 3;

    /// <summary>The search moves four constants, each by the logarithm of its ratio to the usual value.</summary>
    private const int ConstantCount = 4;
    private const double GreatestLogRatio = 7;
    private const double FirstLogStep = -1;
    private const double Tolerance = 1e-4;
    private const int MostIterations = 80;

    /// <summary>The larger this is, the weaker the pull toward the usual constants.</summary>
    private const int PriorLooseness = 4;

    /// <summary>Keeps the logarithm of a perfect fit finite, m².</summary>
    private const double LeastSquares = 1e-12;

    private readonly Duration _step;
    private readonly KalmanParameters _usual;
    private readonly int[] _leads;
    private readonly List<RecordedStep> _steps;
    private readonly int _independentSamples;

    private KalmanFit(Reach reach, IReadOnlyList<Reading[]> record)
    {
        _step = reach.Step;
        _usual = KalmanParameters.For(reach.TravelTime);
        _leads = [Math.Max(1, reach.Leads / 4), Math.Max(1, reach.Leads / 2), reach.Leads];
        _steps = RecordErrors(reach, record, _leads);
        _independentSamples = Math.Max(1, _steps.Count / (LeadsBetweenIndependentErrors * reach.Leads));
    }

    /// <param name="reach">With its routing fitted.</param>
    /// <param name="record">The readings of each of the reach's gauges.</param>
    public static KalmanParameters Run(Reach reach, IReadOnlyList<Reading[]> record)
    {
        var fit = new KalmanFit(WithinTravelTime(reach), record);
        List<Trial> trials = [.. Enumerable.Range(1, MostReservoirs).AsParallel().AsOrdered().Select(fit.BestWith)];
        return trials.MinBy(trial => trial.Loss).Parameters;
    }

    /// <summary>Beyond the travel time the error is the unknown upstream future, which this model leaves out.</summary>
    private static Reach WithinTravelTime(Reach reach)
    {
        int leads = Math.Min(reach.Leads, reach.Grid.StepsIn(reach.TravelTime));
        return reach with { Horizon = reach.Step * leads, Model = reach.Model! with { Leads = leads } };
    }

    private static List<RecordedStep> RecordErrors(Reach reach, IReadOnlyList<Reading[]> record, int[] leads)
    {
        int stride = Math.Max(1, record.Max(readings => readings.Length) / MostForecasts);
        var recorder = new ErrorRecorder(reach, record[reach.Gauges.Count - 1], leads, stride);
        ReachReplay.Learn(reach with { ErrorModel = new StandInErrorModel(recorder) }, record);
        return recorder.Steps;
    }

    private static void Minimise(Func<Vector<double>, double> loss)
    {
        Vector<double> start = Vector<double>.Build.Dense(ConstantCount);
        Vector<double> firstSteps = Vector<double>.Build.Dense(ConstantCount, FirstLogStep);
        try
        {
            NelderMeadSimplex.Minimum(ObjectiveFunction.Value(loss), start, firstSteps, Tolerance, MostIterations);
        }
        catch (MaximumIterationsException)
        {
            // The valley is flat by now, and the best point so far serves.
        }
    }

    /// <summary>What is left of a later error once the filter's prediction of it is taken away, m.</summary>
    private static double Unpredicted(double laterError, double[] weights, KalmanModel filter)
    {
        double left = laterError;
        for (int i = 0; i < weights.Length; i++)
        {
            left -= weights[i] * filter.State[i];
        }

        return left;
    }

    private Trial BestWith(int reservoirs)
    {
        var best = new Trial(_usual, double.MaxValue);
        Minimise(logRatios =>
        {
            Trial trial = Try(reservoirs, logRatios);
            if (trial.Loss < best.Loss)
            {
                best = trial;
            }

            return trial.Loss;
        });
        return best;
    }

    private Trial Try(int reservoirs, Vector<double> logRatios)
    {
        double Ratio(int i) => Math.Exp(Math.Clamp(logRatios[i], -GreatestLogRatio, GreatestLogRatio));
        var parameters = new KalmanParameters(
            reservoirs,
            _usual.StorageHours * Ratio(0),
            _usual.InflowHours * Ratio(1),
            _usual.BiasVariance * Ratio(2),
            _usual.GaugeVariance * Ratio(3)
        );

        // The pull toward the usual constants matters only on a short record, which would otherwise be overfitted.
        double pull = logRatios.DotProduct(logRatios) / (PriorLooseness * _independentSamples);
        double misfit = SquaredErrors(parameters).Average(squares => Math.Log(squares + LeastSquares));
        return new Trial(parameters, misfit + pull);
    }

    /// <summary>Runs a filter through the recorded errors, and sums the squares that it leaves at each lead.</summary>
    private double[] SquaredErrors(KalmanParameters parameters)
    {
        var filter = new KalmanModel(parameters, _step);
        double[][] weights = [.. _leads.Select(filter.WeightsAt)];
        var squares = new double[_leads.Length];
        foreach (RecordedStep step in _steps)
        {
            if (step.StartsAfresh)
            {
                filter.Reset(step.Error!.Value);
                continue;
            }

            filter.Track(step.Error);
            if (step.LaterErrors is null)
            {
                continue;
            }

            for (int i = 0; i < squares.Length; i++)
            {
                double left = Unpredicted(step.LaterErrors[i], weights[i], filter);
                squares[i] += left * left;
            }
        }

        return squares;
    }

    private readonly record struct Trial(KalmanParameters Parameters, double Loss);
}
