using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Calibration.Records;

/// <summary>One gauge in a <see cref="RecordTable"/>.</summary>
/// <param name="Values">
/// At each row, its stage in metres, which is NaN where it was silent. For a rain gauge it is all the rain so far, mm.
/// </param>
internal sealed record RecordColumn(Gauge Gauge, double[] Values);
