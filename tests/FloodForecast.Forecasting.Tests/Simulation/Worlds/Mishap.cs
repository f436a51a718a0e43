namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>The kinds of <see cref="Incident"/>: the sensor's faults, then the link's, then the rest.</summary>
internal enum Mishap
{
    /// <summary>The sensor lies on the bank.</summary>
    TornOut,

    /// <summary>The sensor reads no higher than the size.</summary>
    Pegged,
    Frozen,

    /// <summary>The sensor's zero is out by the size.</summary>
    Shifted,

    /// <summary>One reading is out by the size.</summary>
    Spike,

    /// <summary>At a rain gauge, its funnel is blocked.</summary>
    Zeros,

    /// <summary>The readings are lost.</summary>
    Silent,

    /// <summary>The readings come as a backlog at the end.</summary>
    Outage,

    /// <summary>The logger's clock is ahead by the size, in hours.</summary>
    LoggerClock,

    /// <summary>The daemon's clock is ahead by the size, in hours.</summary>
    DaemonClock,

    /// <summary>The daemon is down, and the broker keeps the readings for it.</summary>
    Restart,

    /// <summary>A reload moves the town's levels by the size.</summary>
    MoveLevels,

    /// <summary>A reload gives the town's gauge a new id, under which it has no history.</summary>
    Rename,

    /// <summary>An operator acknowledges every open alert.</summary>
    Acknowledge,

    /// <summary>An operator silences everything.</summary>
    Silence,

    /// <summary>An operator reads the staff, rightly.</summary>
    StaffReading,

    /// <summary>The feed of rain forecasts sends nothing.</summary>
    NoRainForecasts,
}
