using FloodForecast.Forecasting.Reaches;
using MathNet.Numerics.Distributions;

namespace FloodForecast.Forecasting.Uncertainty;

/// <summary>Chances from a forecast's band. Each side of it is taken as half a Student's t, since rivers' errors have heavy tails.</summary>
internal static class Exceedance
{
    private const double Freedom = 3;

    private static readonly double AtBandEdge = StudentT.InvCDF(0, 1, Freedom, 0.95);

    public static double ChanceAbove(this ForecastPoint point, double stage) => StudentT.CDF(0, 1, Freedom, Standardised(point, stage));

    /// <summary>The greatest chance at any one lead. Errors at neighbouring leads go together, so that of crossing at all is little more.</summary>
    public static double ChanceOfCrossing(this Forecast forecast, double stage) => forecast.Points.MaxBy(point => Standardised(point, stage)).ChanceAbove(stage);

    private static double Standardised(ForecastPoint point, double stage) =>
        AtBandEdge * (point.Stage - stage) / Math.Max(1e-6, stage > point.Stage ? point.High - point.Stage : point.Stage - point.Low);
}
