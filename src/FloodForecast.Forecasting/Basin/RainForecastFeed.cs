namespace FloodForecast.Forecasting.Basin;

/// <summary>How a rain gauge's forecasts come, where the configuration says that they do.</summary>
/// <param name="File">The full path of a file that another program rewrites. Null if they come another way.</param>
/// <param name="StaleAfter">The age at which one counts as none.</param>
internal sealed record RainForecastFeed(string? File, Duration StaleAfter)
{
    /// <summary>It lets a weather model that runs twice a day take half a day to publish.</summary>
    public static readonly Duration UsualStaleAfter = Duration.FromHours(24);

    /// <summary>The key of the provider that they are fetched from. Null if they come another way.</summary>
    public string? Source { get; init; }
}
