using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>What a gauge takes from the top of the file, unless it gives its own.</summary>
internal sealed record GaugeDefaults(DateTimeZone Zone, AlertPolicy Alerts, DisplayUnits Units)
{
    /// <summary>Units that were asked for outside the file. They win even over a gauge's own.</summary>
    public DisplayUnits? ForcedUnits { get; init; }

    /// <summary>As in version 1 of the file: a gauge's <c>time_zone</c> has no say in how its times are read.</summary>
    public bool IsZoneOnlyShown { get; init; }

    /// <summary>The file does not say its version, so it may have been written for version 1.</summary>
    public bool IsVersionAssumed { get; init; }
}
