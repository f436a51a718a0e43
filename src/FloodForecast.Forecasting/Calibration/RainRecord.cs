using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>One rain gauge's history, in order of time.</summary>
/// <param name="Readings">As that gauge reports them, in millimetres.</param>
internal sealed record RainRecord(Gauge Gauge, Reading[] Readings);
