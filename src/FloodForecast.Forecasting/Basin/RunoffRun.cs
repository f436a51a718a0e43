using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Forecasting.Basin;

/// <summary>One fit of the runoff model, with the rating that turns its flow into height at the gauge.</summary>
/// <param name="RainWeights">Each rain gauge's share in the catchment's rain. They sum to 1.</param>
/// <param name="DryHeight">The height at no flow, m.</param>
/// <param name="UnitRise">How far above that a flow of 1 mm an hour stands, m.</param>
/// <param name="Exponent">Flow grows as this power of the rise.</param>
internal sealed record RunoffRun(
    Catchment Catchment,
    double[] RainWeights,
    double DryHeight,
    double UnitRise,
    double Exponent
)
{
    /// <summary>The soil's mean wetness in the record. A run starts from it.</summary>
    public double UsualWetness { get; init; } = 0.5;

    /// <summary>The median flow in the record, mm an hour. A run starts from it.</summary>
    public double UsualFlow { get; init; } = 0.02;

    /// <param name="flow">In mm an hour.</param>
    public double HeightOf(double flow) => DryHeight + (UnitRise * Math.Pow(flow, 1 / Exponent));

    /// <summary>In mm an hour.</summary>
    public double FlowAt(double height) => Math.Pow(Math.Max(0, height - DryHeight) / UnitRise, Exponent);

    /// <summary>The catchment's rain, from that at each gauge, mm.</summary>
    public double MeanOf(ReadOnlySpan<double> rain)
    {
        double mean = 0;
        for (int gauge = 0; gauge < RainWeights.Length; gauge++)
        {
            mean += RainWeights[gauge] * rain[gauge];
        }

        return mean;
    }
}
