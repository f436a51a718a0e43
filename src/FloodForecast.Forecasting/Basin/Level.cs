namespace FloodForecast.Forecasting.Basin;

/// <summary>A named stage at a gauge, such as "warning", at which an alert is raised.</summary>
/// <param name="Stage">In metres above the gauge's zero.</param>
/// <param name="Probability">The chance of crossing it that raises the alert. Null means the gauge's own.</param>
internal sealed record Level(string Name, double Stage, double? Probability = null)
{
    /// <summary>What floods at this level, in the agency's words and on one line. Null if it has not said.</summary>
    public string? Impact { get; init; }

    /// <summary>What people should then do, likewise.</summary>
    public string? Action { get; init; }
}
