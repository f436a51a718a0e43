using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Formats.Settings;

/// <summary>A logger or a LoRaWAN network that may post readings over HTTP, and may do nothing else.</summary>
/// <param name="Gauges">Those whose readings it may post.</param>
internal sealed record PostingLogger(string Name, PasswordHash Password, IReadOnlyList<Gauge> Gauges)
{
    /// <summary>Decodes a post whose address names no gauge.</summary>
    public PostDecoder Decoder { get; } = new(Gauges);
}
