using FloodForecast.Forecasting.Basin;
using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Forecasting.Calibration.Runoff;

/// <summary>
/// A typical run for a record, and the runs around it. A search moves through unbounded numbers that are all zero at
/// the typical run, and each of which is about 1 for a catchment that differs as much as catchments commonly do.
/// </summary>
/// <param name="ResponseHours">From rain to crest.</param>
/// <param name="LowWater">The height that the run's flow is measured from, or a little below, m.</param>
/// <param name="Span">How far the river rises above that, m.</param>
/// <param name="UnitRise">A guess at <see cref="RunoffRun.UnitRise"/>, m.</param>
internal sealed record RunoffGuess(double ResponseHours, double LowWater, double Span, double UnitRise, int Gauges)
{
    public const double UsualExponent = 2;

    private const int CatchmentNumbers = 9;
    private const int RatingNumbers = 3;

    /// <summary>No number is taken beyond this, so that every run is finite.</summary>
    private const double Furthest = 6;

    private const double UsualSoilCapacity = 200;
    private const double UsualSealedShare = 0.03;
    private const double UsualEvaporation = 0.08;
    private const double UsualSlowShare = 0.3;
    private const double DelaysInResponse = 5;
    private const double ResponsesInSlowStore = 15;
    private const double QuickConstantPerResponseHour = 15;
    private const double UsualDryShareOfSpan = 0.03;

    public int Count => CatchmentNumbers + RatingNumbers + Gauges;

    public RunoffRun At(IEnumerable<double> point)
    {
        double[] numbers = [.. point.Select(number => Math.Clamp(number, -Furthest, Furthest))];
        double[] rating = numbers[CatchmentNumbers..];
        double[] weights = [.. rating[RatingNumbers..].Select(Math.Exp)];
        double totalWeight = weights.Sum();
        return new RunoffRun(
            CatchmentAt(numbers),
            RainWeights: [.. weights.Select(weight => weight / totalWeight)],
            DryHeight: LowWater - (UsualDryShareOfSpan * Span * Math.Exp(rating[0])),
            UnitRise: UnitRise * Math.Exp(rating[1]),
            Exponent: UsualExponent + Math.Tanh(rating[2])
        );
    }

    /// <summary>A share between 0 and 1, moved from its usual value in the logarithm of its odds.</summary>
    private static double Share(double usual, double number) => 1 / (1 + ((1 - usual) / usual * Math.Exp(-number)));

    private Catchment CatchmentAt(double[] numbers) =>
        new(
            SoilCapacity: UsualSoilCapacity * Math.Exp(numbers[0]),
            SealedShare: Share(UsualSealedShare, numbers[1]),
            Evaporation: UsualEvaporation * Math.Exp(numbers[2] / 2),
            EvaporationInJanuary: Math.Tanh(numbers[3] / 2),
            EvaporationInApril: Math.Tanh(numbers[4] / 2),
            DelayHours: ResponseHours / DelaysInResponse * Math.Exp(numbers[5]),
            SlowShare: Share(UsualSlowShare, numbers[6]),
            SlowHours: ResponsesInSlowStore * ResponseHours * Math.Exp(numbers[7]),
            QuickConstant: QuickConstantPerResponseHour * ResponseHours * Math.Exp(numbers[8])
        );
}
