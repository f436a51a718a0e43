namespace FloodForecast.Forecasting.Basin;

/// <summary>Where a message keeps the readings that it sends again.</summary>
/// <param name="Items">The path to them.</param>
internal sealed record HistoryPlaces(string Items)
{
    /// <summary>The path to the number within each. Null means that of the live reading.</summary>
    public string? Value { get; init; }

    /// <summary>The path to the time within each. Null means wherever one is found.</summary>
    public string? Time { get; init; }
}
