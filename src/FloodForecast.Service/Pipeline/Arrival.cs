using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Service.Pipeline;

/// <summary>The readings of one message, which may be none.</summary>
internal sealed record Arrival(string Gauge, IReadOnlyList<FlaggedReading> Readings, Instant Received);
