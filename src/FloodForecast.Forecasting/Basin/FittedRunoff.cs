namespace FloodForecast.Forecasting.Basin;

/// <summary>What calibration found of how rain raises a reach's downstream gauge.</summary>
/// <param name="Updated">A run for the whole river at the gauge, which each reading sets right.</param>
/// <param name="Free">
/// A run that no reading touches, for the water that passes no upstream gauge: the lateral inflow of a reach, or the
/// whole of a headwater.
/// </param>
/// <param name="ResponseHours">How long after a burst of rain the gauge usually crests.</param>
/// <param name="RisePerMillimetre">How far a millimetre of rain usually raises it in that time, m.</param>
internal sealed record FittedRunoff(RunoffRun Updated, RunoffRun Free, double ResponseHours, double RisePerMillimetre);
