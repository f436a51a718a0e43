using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Sources;

/// <summary>What a service says of one station.</summary>
/// <param name="Series">What it measures. Where a measure has several series, the preferred one is first.</param>
internal sealed record StationDescription(string Name, IReadOnlyList<StationSeries> Series)
{
    /// <summary>In degrees north and east.</summary>
    public (double Latitude, double Longitude)? Position { get; init; }

    public DateTimeZone? Zone { get; init; }

    /// <summary>The official flood levels, lowest first, in metres on the same zero as its stages.</summary>
    public IReadOnlyList<Level> FloodLevels { get; init; } = [];

    /// <summary>Heights that are no warning levels, such as the highest on record, in the same terms.</summary>
    public IReadOnlyList<Level> Marks { get; init; } = [];

    /// <summary>Whatever else a user should know of it, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
