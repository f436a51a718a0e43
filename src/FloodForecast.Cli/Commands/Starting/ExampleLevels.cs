using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>
/// Shows how to write a gauge's levels, in its own units and at the size of its own river. No record can say where harm
/// begins, so these are never set.
/// </summary>
internal static class ExampleLevels
{
    /// <summary>The river is above the lower example for one hundredth of its record.</summary>
    private const double ShareBelowWarning = 0.99;

    public const string Caution = "its record's top 1% and its peak: put the heights at which harm begins";

    /// <param name="stages">At least one.</param>
    public static string Of(Gauge gauge, Reading[] stages)
    {
        double[] lowestFirst = [.. Spikes.Remove(stages).Select(reading => reading.Value).Order()];
        string warning = Written(gauge, lowestFirst[(int)(ShareBelowWarning * (lowestFirst.Length - 1))]);
        string danger = Written(gauge, lowestFirst[^1]);
        return warning == danger
            ? $"levels: {{ warning: {warning} }}"
            : $"levels: {{ warning: {warning}, danger: {danger} }}";
    }

    /// <summary>A stage as a configuration gives it, with its unit.</summary>
    public static string Written(Gauge gauge, double stage) =>
        gauge.Units.Number(stage) + gauge.Units.Symbol.Replace('³', '3');
}
