using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Sources;

/// <summary>What a service holds of one series for a span.</summary>
/// <param name="Readings">In order of time, one for each time, in metres, m³/s or millimetres of rain.</param>
/// <param name="Unfit">The times of rows that have no value, or one that the service flags as unfit.</param>
internal sealed record SeriesReadings(StationSeries Series, Reading[] Readings, Instant[] Unfit)
{
    /// <summary>What was assumed or left out in reading the replies, as sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The latest time of a value that was given outside the span. Null if there was none.</summary>
    public Instant? LatestLeftOut { get; init; }
}
