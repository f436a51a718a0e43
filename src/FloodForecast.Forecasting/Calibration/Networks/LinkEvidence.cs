namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>All that the record says of one gauge's flowing into another.</summary>
/// <param name="Timing">From the changes over the brief span.</param>
/// <param name="Size">From those over the span of a rise.</param>
/// <param name="Roughening">The lower gauge's roughness over the upper one's.</param>
/// <param name="DischargeRatio">The upper gauge's unit of flow in the lower one's. Null without two discharges.</param>
internal sealed record LinkEvidence(
    Likeness Likeness,
    Company Company,
    SpanEvidence Timing,
    SpanEvidence Size,
    double Roughening,
    double? DischargeRatio
)
{
    /// <summary>The share of the upper gauge's discharge that arrives. Null unless both have discharge.</summary>
    public double? WaterKept => Size.Passed / DischargeRatio;
}
