using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>A calibrated reach, and the evidence of how well it forecasts.</summary>
/// <param name="Reach">Fitted to the whole record.</param>
/// <param name="Validation">Null if the record is too short to hold any of it out.</param>
internal sealed record CalibrationResult(Reach Reach, Validation? Validation)
{
    /// <summary>
    /// What was done about the record, as sentences: the datums that jump, and the inputs that were dropped.
    /// </summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>Reasons to doubt the choice of gauges, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
