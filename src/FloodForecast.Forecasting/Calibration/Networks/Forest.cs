namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>Rivers, as the one gauge that each gauge flows into. No water comes back to where it was.</summary>
internal sealed class Forest
{
    private readonly Dictionary<string, string> _outlets = [];

    /// <summary>Null for the last gauge of a river.</summary>
    public string? OutletOf(string gauge) => _outlets.GetValueOrDefault(gauge);

    /// <summary>Whether the water of one gauge passes another, however far down.</summary>
    public bool IsAbove(string upper, string lower) =>
        OutletOf(upper) is { } outlet && (outlet == lower || IsAbove(outlet, lower));

    /// <returns>False if the gauge has an outlet already, or the link would make a circle.</returns>
    public bool TryLink(string gauge, string outlet) =>
        gauge != outlet && !IsAbove(outlet, gauge) && _outlets.TryAdd(gauge, outlet);
}
