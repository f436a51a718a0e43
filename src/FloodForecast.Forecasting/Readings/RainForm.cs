namespace FloodForecast.Forecasting.Readings;

/// <summary>What the number in a rain gauge's reading means. The numbers are stored, so they may not change.</summary>
internal enum RainForm : byte
{
    /// <summary>The rain of the interval that ends at the reading's time, mm.</summary>
    Amount = 0,

    /// <summary>The rain since its counter was last reset, or rolled over, mm.</summary>
    Total = 1,

    /// <summary>The mean rate over the interval that ends at the reading's time, mm/h.</summary>
    Intensity = 2,

    /// <summary>The rain since the last reading, from a gauge that may say little until its bucket tips, mm.</summary>
    Tips = 3,
}
