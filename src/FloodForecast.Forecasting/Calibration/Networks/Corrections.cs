namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>What a person has settled about a basin, which no evidence overrules.</summary>
internal sealed record Corrections
{
    /// <summary>The gauge that each flows into, or null if it flows into none.</summary>
    public IReadOnlyDictionary<string, string?> Outlets { get; init; } = new Dictionary<string, string?>();

    /// <summary>The gauges that were placed before. No link is added between two of them.</summary>
    public IReadOnlySet<string> Placed { get; init; } = new HashSet<string>();

    /// <summary>Whether it is left to the evidence to say that one gauge flows into another.</summary>
    public bool IsOpen(string gauge, string outlet) =>
        !Outlets.ContainsKey(gauge) && !(Placed.Contains(gauge) && Placed.Contains(outlet));

    /// <summary>
    /// Whether a settled link begins or ends at a gauge, which is then a river gauge in its own right.
    /// </summary>
    public bool IsLinked(string gauge) =>
        Outlets.GetValueOrDefault(gauge) is not null || Outlets.Values.Contains(gauge);

    /// <summary>A new forest with the settled links alone.</summary>
    /// <exception cref="InputException">They make a circle.</exception>
    public Forest Given()
    {
        var forest = new Forest();
        foreach ((string gauge, string? outlet) in Outlets)
        {
            if (outlet is not null && !forest.TryLink(gauge, outlet))
            {
                throw new InputException(
                    $"{gauge.Quoted()} cannot flow into {outlet.Quoted()}, for its water would come back to it."
                );
            }
        }

        return forest;
    }
}
