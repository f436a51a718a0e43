namespace FloodForecast.Forecasting.Readings;

/// <summary>What is known of a reading's worth. The numbers are stored, and the names are published.</summary>
internal enum ReadingFlag
{
    Ok = 0,

    /// <summary>It came with no time, and was stamped on receipt.</summary>
    Stamped = 1,

    /// <summary>It came with no time, and may have waited at the broker.</summary>
    Undated = 10,

    /// <summary>Its time was ahead of the clock.</summary>
    Future = 11,

    /// <summary>No river stands there: a logger's mark for a failed measurement.</summary>
    Range = 12,
}
