using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Basin;

/// <summary>One time of a forecast, as every table, message and database gives it to programs.</summary>
/// <param name="Stage">In metres. Null for a gauge with discharge alone.</param>
/// <param name="Discharge">In m³/s. Null where no rating or channel gives it a scale.</param>
internal readonly record struct PublishedPoint(Instant Time, Quantiles? Stage, Quantiles? Discharge)
{
    /// <summary>Below 1 m³/s, a litre a second is too coarse for a gauge that has nothing but its discharge.</summary>
    private const int SmallDischargeDigits = 6;

    /// <param name="reach">The forecast's reach, whose rating gives the discharge its band. Null if it is gone.</param>
    public static IEnumerable<PublishedPoint> AllOf(Forecast forecast, Reach? reach) =>
        forecast.Points.Select(point => forecast.HasDischargeAlone ? OfDischargeAlone(point) : OfStage(point, reach));

    public static PublishedPoint OfDischargeAlone(ForecastPoint point)
    {
        var discharge = new Quantiles(DischargeOf(point.Stage), DischargeOf(point.Low), DischargeOf(point.High));
        return new PublishedPoint(point.Time, Stage: null, discharge);
    }

    public static PublishedPoint OfStage(ForecastPoint point, Reach? reach) =>
        new(point.Time, new Quantiles(point.Stage, point.Low, point.High), RatedBand(point, reach));

    private static double DischargeOf(double equivalentStage)
    {
        double discharge = EquivalentStage.Discharge(equivalentStage);
        return Math.Round(discharge, Math.Abs(discharge) < 1 ? SmallDischargeDigits : Forecast.DischargeDigits) + 0.0;
    }

    /// <summary>
    /// The band of the stage, put through the steady rating and laid around the forecast discharge, which may be off
    /// that rating in a loop. It leaves out the rating's own error.
    /// </summary>
    private static Quantiles? RatedBand(ForecastPoint point, Reach? reach)
    {
        if (point.Discharge is not { } median)
        {
            return null;
        }

        if (reach is null || reach.Downstream.HasDischargeAlone)
        {
            return new Quantiles(median, Low: null, High: null);
        }

        double? steady = reach.DischargeAt(point.Time, point.Stage);
        double? low = median + reach.DischargeAt(point.Time, point.Low) - steady;
        double? high = median + reach.DischargeAt(point.Time, point.High) - steady;
        bool onlyTheBandReverses = low < 0 && median >= 0;
        return new Quantiles(median, Rounded(onlyTheBandReverses ? 0 : low), Rounded(high));
    }

    private static double? Rounded(double? discharge) =>
        discharge is null ? null : Math.Round(discharge.Value, Forecast.DischargeDigits) + 0.0;
}
