namespace FloodForecast.Formats.Tests.History.RoundTrips;

/// <summary>A file's bytes, and the gauges whose records it holds.</summary>
internal sealed record InventedFile(byte[] Bytes, InventedGauge[] Gauges);
