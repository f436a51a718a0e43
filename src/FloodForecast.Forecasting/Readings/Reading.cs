namespace FloodForecast.Forecasting.Readings;

/// <param name="Time">To the millisecond.</param>
/// <param name="Value">Stage in m above the gauge's zero or, in a discharge record, m³/s.</param>
internal readonly record struct Reading(Instant Time, double Value)
{
    /// <summary>A person read it from the staff, so no test doubts it.</summary>
    public bool IsManual { get; init; }

    /// <summary>Rounded so that a reading is the same whichever units and formats it has passed through.</summary>
    public static Reading Rounded(Instant time, double value) =>
        new(Instant.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds()), Math.Round(value, 6) + 0.0);
}

internal readonly record struct FlaggedReading(Reading Reading, ReadingFlag Flag);
