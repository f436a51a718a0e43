using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Forecasting.Calibration.Runoff;

/// <summary>
/// One step of a <see cref="RunoffRecord"/>. Its heights are NaN where they or the rain are not known.
/// </summary>
/// <param name="Height">At the downstream gauge, less any tide and backwater, m.</param>
/// <param name="Unrouted">That height less the routed one, m.</param>
/// <param name="Restarts">The row before is not of the step before.</param>
internal readonly record struct RunoffRow(double Height, double Unrouted, Season Season, bool Restarts);
