namespace FloodForecast.Forecasting;

/// <summary>A mistake in what the user gave. Its message is for them, and the tool ends with status 2.</summary>
internal sealed class InputException(string message) : Exception(message);
