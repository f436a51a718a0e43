namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// What is known of a reading's quality. The numbers are stored and the names are published, so neither may change.
/// </summary>
internal enum ReadingFlag
{
    // Below 10, a reading may be used.
    Ok = 0,

    /// <summary>It came with no time, and was stamped on receipt.</summary>
    Stamped = 1,

    /// <summary>An operator entered it.</summary>
    Manual = 2,

    // From 10, a reading is not used. These flags are stored with it.

    /// <summary>It came with no time, and may have waited at the broker.</summary>
    Undated = 10,

    /// <summary>Its time was ahead of the clock.</summary>
    Future = 11,

    /// <summary>It is a mark for a failed measurement, or lies outside the stages that are believed.</summary>
    Range = 12,

    /// <summary>Its time comes from a clock that was reset or wrong.</summary>
    Clock = 13,

    /// <summary>Whoever gave it, an operator or an agency, has taken it back.</summary>
    Withdrawn = 14,

    /// <summary>Its sender said that it is bad.</summary>
    Bad = 15,

    // From 20, a flag depends on other readings or on an operator. It is worked out when needed, and never stored.

    /// <summary>It was a jump that the next reading did not confirm, or an abrupt drop to exactly zero.</summary>
    Spike = 20,

    /// <summary>It changed faster than <see cref="GaugeLimits.Rate"/>, and only one reading confirmed it.</summary>
    Rate = 21,

    /// <summary>The gauge has read exactly the same for too long.</summary>
    Stuck = 22,

    /// <summary>It is a jump that awaits the next reading.</summary>
    Unconfirmed = 23,

    /// <summary>An operator marked its period as bad.</summary>
    Marked = 24,
}
