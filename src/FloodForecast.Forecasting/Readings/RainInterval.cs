namespace FloodForecast.Forecasting.Readings;

/// <summary>The rain that fell between two times, which are in milliseconds since 1970.</summary>
internal readonly record struct RainInterval(long Start, long End, double Millimetres)
{
    public long Length => End - Start;

    public Instant EndTime => Instant.FromUnixTimeMilliseconds(End);

    public static RainInterval Between(Instant start, Instant end, double millimetres) =>
        new(start.ToUnixTimeMilliseconds(), end.ToUnixTimeMilliseconds(), millimetres);

    /// <summary>How much of a span of time it covers, ms.</summary>
    public long Overlap(long from, long to) => Math.Max(0, Math.Min(End, to) - Math.Max(Start, from));

    /// <summary>Its rain within a span of time, taking that to have fallen evenly, mm.</summary>
    public double Within(long from, long to) => Millimetres * Overlap(from, to) / Length;
}
