namespace FloodForecast.Forecasting.Drills;

/// <summary>The ways in which a drill breaks a gauge.</summary>
internal enum Failure
{
    /// <summary>It sends nothing more.</summary>
    Silent,

    /// <summary>It is out of the water. It reads low, with a ripple that makes it look alive.</summary>
    TornOut,

    /// <summary>It cannot read higher than it did at the onset, and is right again below that.</summary>
    Pegged,

    /// <summary>It repeats its reading of the onset.</summary>
    Frozen,

    /// <summary>It follows the river, but reads too low by a fixed height.</summary>
    Shifted,

    /// <summary>It is a rain gauge that goes on reporting, and catches nothing.</summary>
    Blocked,
}
