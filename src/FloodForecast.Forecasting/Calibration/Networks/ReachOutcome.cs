using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>What came of calibrating one of a basin's reaches: a result, or else a refusal.</summary>
/// <param name="Refusal">Why the record cannot support a forecast, as a sentence that begins in lower case.</param>
internal sealed record ReachOutcome(CalibrationRequest Request, CalibrationResult? Result, string? Refusal)
{
    public Gauge Gauge => Request.Downstream;

    /// <summary>On the held-out part of the record, with no forecast of rain. Null if none could be held out.</summary>
    public Scorecard? Scores => Result?.Validation?[Result.Reach.ErrorModel];

    /// <summary>The same, with the rain to come known. Null too if the reach has no rain gauge.</summary>
    public Scorecard? ScoresWithRainKnown => Result?.Validation?.WithRainKnown(Result.Reach.ErrorModel);
}
