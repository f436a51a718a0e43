namespace FloodForecast.Forecasting.Readings;

/// <summary>One value from a gauge.</summary>
/// <param name="Time">When it was measured, to the millisecond.</param>
/// <param name="Value">
/// The stage in metres above the gauge's zero or, in a record of discharge, m³/s.
/// Rain is in millimetres, as its <see cref="Form"/> says.
/// </param>
internal readonly record struct Reading(Instant Time, double Value)
{
    public const int Decimals = 6;

    /// <summary>A person read it from the staff, so no test doubts it.</summary>
    public bool IsManual { get; init; }

    /// <summary>
    /// Its reach took it at once, since heavy rain or another gauge explained any jump. Only
    /// <see cref="QualityFilter.Screen"/> heeds this, so a reach's state never depends on it.
    /// </summary>
    public bool IsBorneOut { get; init; }

    /// <summary>
    /// What a rain gauge's number means. Each reading says so itself, since a file may hold amounts of a gauge that
    /// sends totals. It is null for any other gauge.
    /// </summary>
    public RainForm? Form { get; init; }

    /// <summary>Rounds a reading, so that it is the same whichever units and formats it has passed through.</summary>
    public static Reading Rounded(Instant time, double value)
    {
        Instant toMillisecond = Instant.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds());

        // Adding zero turns −0 into 0.
        return new Reading(toMillisecond, Math.Round(value, Decimals) + 0.0);
    }
}
