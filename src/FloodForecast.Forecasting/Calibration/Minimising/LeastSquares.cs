using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace FloodForecast.Forecasting.Calibration.Minimising;

/// <summary>The Levenberg-Marquardt search for the point whose residuals have the least sum of squares.</summary>
/// <param name="StepTolerance">It stops once a step is shorter than this.</param>
internal sealed record LeastSquares(double StepTolerance, int MostIterations)
{
    /// <param name="count">How many residuals there are.</param>
    public Vector<double> From(
        Vector<double> start,
        int count,
        Func<Vector<double>, Vector<double>> residualsAt,
        Func<Vector<double>, Matrix<double>> jacobianAt
    )
    {
        // The library fits a curve to points. Here the curve is the residuals, and the points are all zero.
        Vector<double> zeros = Vector<double>.Build.Dense(count);
        IObjectiveModel objective = ObjectiveFunction.NonlinearModel(
            (point, _) => residualsAt(point),
            (point, _) => jacobianAt(point),
            zeros,
            zeros
        );
        var minimizer = new LevenbergMarquardtMinimizer(
            stepTolerance: StepTolerance,
            maximumIterations: MostIterations
        );
        return minimizer.FindMinimum(objective, start).MinimizingPoint;
    }
}
