namespace FloodForecast.Forecasting.Readings;

/// <summary>What is known of a reading's worth. The numbers are stored, and the names are published.</summary>
internal enum ReadingFlag
{
    Ok = 0,

    /// <summary>It came with no time, and was stamped on receipt.</summary>
    Stamped = 1,

    /// <summary>An operator entered it.</summary>
    Manual = 2,

    /// <summary>It came with no time, and may have waited at the broker.</summary>
    Undated = 10,

    /// <summary>Its time was ahead of the clock.</summary>
    Future = 11,

    /// <summary>No river stands there: a logger's mark for a failed measurement.</summary>
    Range = 12,

    /// <summary>Its time comes from a clock that was reset or wrong.</summary>
    Clock = 13,

    // The rest depend on other readings or on an operator, so they are worked out when needed and never stored.
    Spike = 20,
    Rate = 21,
    Stuck = 22,

    /// <summary>A jump that awaits the next reading.</summary>
    Unconfirmed = 23,

    /// <summary>An operator marked its period bad.</summary>
    Marked = 24,
}
