namespace FloodForecast.Formats.Text;

/// <summary>One line of InfluxDB's line protocol, with its escapes undone.</summary>
/// <param name="Fields">
/// At least one. A number has lost its suffix, a string its quotes, and a truth is <c>true</c> or <c>false</c>.
/// </param>
/// <param name="Timestamp">A count from 1970 in a unit that the line does not state, or null if it has none.</param>
internal sealed record LineProtocolPoint(
    string Measurement,
    IReadOnlyList<KeyValuePair<string, string>> Tags,
    IReadOnlyList<KeyValuePair<string, string>> Fields,
    long? Timestamp
)
{
    /// <summary>As seconds this is after the year 5000, and as milliseconds it is in 1973.</summary>
    private const long LeastCountOfAFinerUnit = 100_000_000_000;

    private const long NanosecondsPerSecond = 1_000_000_000;
    private const long StepBetweenUnits = 1000;

    /// <summary>The timestamp, in the unit that its size suggests.</summary>
    public Instant? Time => Timestamp is { } count ? TimeOf(count, NanosecondsPerCount(count)) : null;

    /// <summary>
    /// Tells seconds, milliseconds, microseconds and nanoseconds apart, for any time after March 1973.
    /// </summary>
    public static long NanosecondsPerCount(long count)
    {
        long unit = NanosecondsPerSecond;
        for (Int128 size = Int128.Abs(count); size >= LeastCountOfAFinerUnit && unit > 1; size /= StepBetweenUnits)
        {
            unit /= StepBetweenUnits;
        }

        return unit;
    }

    /// <param name="nanosecondsPerCount">
    /// From <see cref="NanosecondsPerCount"/>, for this count or a larger one.
    /// </param>
    public static Instant TimeOf(long count, long nanosecondsPerCount) =>
        NodaConstants.UnixEpoch + Duration.FromNanoseconds((Int128)count * nanosecondsPerCount);
}
