using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Service.Pipeline;

/// <summary>The readings of one message, which may be none.</summary>
internal sealed record Arrival(string Gauge, IReadOnlyList<FlaggedReading> Readings, Instant Received)
{
    /// <summary>Set if the message was the gauge's schedule instead.</summary>
    public Reading[]? Schedule { get; init; }

    public bool IsEmpty => Readings.Count == 0 && Schedule is null;
}
