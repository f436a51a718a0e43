namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// The stage that stands in for a discharge inside the engine, at a gauge that has no stage of its own. It is about the
/// depth of a natural channel that carries that discharge, so every rule that is written in metres still fits.
/// </summary>
/// <remarks>Stored readings and models rest on these constants, so they can never change.</remarks>
internal static class EquivalentStage
{
    /// <summary>Depth grows as this power of discharge in the hydraulic geometry of Leopold and Maddock.</summary>
    public const double Exponent = 0.4;

    /// <summary>No river carries this much, m³/s. The Amazon in flood carries a third of it.</summary>
    public const double GreatestDischarge = 1e6;

    private const double MetresAtUnitDischarge = 0.3;

    /// <summary>A discharge is kept to a millilitre a second.</summary>
    private const int Decimals = 6;

    /// <param name="discharge">In m³/s. It is negative where a tide turns the river back.</param>
    public static double Of(double discharge) =>
        Math.CopySign(MetresAtUnitDischarge * Math.Pow(Math.Abs(discharge), Exponent), discharge);

    /// <summary>The discharge that an equivalent stage stands for, m³/s.</summary>
    public static double Discharge(double stage) =>
        Math.CopySign(Math.Pow(Math.Abs(stage) / MetresAtUnitDischarge, 1 / Exponent), stage);

    /// <summary>
    /// The stage for a discharge that was measured or configured. The discharge is rounded and the stage is not, so
    /// that <see cref="Reported"/> gives back every digit.
    /// </summary>
    public static double OfReported(double discharge) => Of(Rounded(discharge));

    /// <inheritdoc cref="OfReported(double)"/>
    public static Reading OfReported(Instant time, double discharge) =>
        Reading.Rounded(time, discharge) with
        {
            Value = OfReported(discharge),
        };

    /// <summary>The discharge that a stage stands for, as it is published, m³/s.</summary>
    public static double Reported(double stage) => Rounded(Discharge(stage));

    /// <summary>The stage of a discharge that is greater by an amount in m³/s, or less if that is negative.</summary>
    public static double Plus(double stage, double discharge) => Of(Discharge(stage) + discharge);

    /// <summary>How much greater the discharge is at one stage than at another, m³/s.</summary>
    public static double Change(double from, double to) => Rounded(Discharge(to) - Discharge(from));

    public static bool IsPossible(double discharge) => Math.Abs(discharge) < GreatestDischarge;

    /// <summary>Adding zero turns −0 into 0.</summary>
    private static double Rounded(double discharge) => Math.Round(discharge, Decimals) + 0.0;
}
