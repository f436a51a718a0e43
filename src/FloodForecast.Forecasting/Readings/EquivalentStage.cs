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

    private const double MetresAtUnitDischarge = 0.3;

    /// <param name="discharge">In m³/s. It is negative where a tide turns the river back.</param>
    public static double Of(double discharge) =>
        Math.CopySign(MetresAtUnitDischarge * Math.Pow(Math.Abs(discharge), Exponent), discharge);

    /// <summary>The discharge that an equivalent stage stands for, m³/s.</summary>
    public static double Discharge(double stage) =>
        Math.CopySign(Math.Pow(Math.Abs(stage) / MetresAtUnitDischarge, 1 / Exponent), stage);
}
