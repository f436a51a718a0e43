using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Tests.Tides;

/// <summary>
/// Scores forecasts at one lead against an invented truth, which is a stage for hours from the start.
/// </summary>
internal sealed class EstuaryScores(IReadOnlyList<Forecast> forecasts, Func<double, double> truth, double leadHours)
{
    /// <summary>The readings' noise is 1 cm high on average.</summary>
    private const double Bias = 0.01;

    /// <summary>The root mean square, m.</summary>
    public double Error => Math.Sqrt(forecasts.Average(one => Math.Pow(PointOf(one).Stage - OutcomeOf(one), 2)));

    public double Skill =>
        1 - (Error * Error / forecasts.Average(one => Math.Pow(truth(HoursOf(one)) + Bias - OutcomeOf(one), 2)));

    public double Coverage =>
        forecasts.Average(one => OutcomeOf(one) >= PointOf(one).Low && OutcomeOf(one) <= PointOf(one).High ? 1.0 : 0);

    /// <summary>The band's mean width, m.</summary>
    public double Width => forecasts.Average(one => PointOf(one).High - PointOf(one).Low);

    public static double HoursOf(Forecast forecast) => (forecast.Issued - InventedRiver.Start).TotalHours;

    public override string ToString() => $"skill {Skill:F3}, error {Error:F3}, band {Width:F2} holds {Coverage:P0}";

    private ForecastPoint PointOf(Forecast forecast) => forecast[(int)(leadHours / forecast.Step.TotalHours) - 1];

    private double OutcomeOf(Forecast forecast) => truth(HoursOf(forecast) + leadHours) + Bias;
}
