using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Calibration.Trees;

/// <param name="Gain">The share of the regression's squared error that they removed, on lessons held out.</param>
internal sealed record ValidatedTrees(BoostedTrees Trees, double Gain);
