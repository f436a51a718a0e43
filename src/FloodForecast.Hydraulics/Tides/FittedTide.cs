namespace FloodForecast.Hydraulics.Tides;

/// <summary>A tide, with the names of the constituents that its record could not show.</summary>
internal sealed record FittedTide(HarmonicTide Tide)
{
    /// <summary>The record is too short for these, so each is taken as a share of a stronger neighbour.</summary>
    public required IReadOnlyList<string> Inferred { get; init; }

    /// <summary>The record is too short for these, and they are left out.</summary>
    public required IReadOnlyList<string> Unresolved { get; init; }

    /// <summary>At the times of its readings these look like stronger ones, or like none. They are left out.</summary>
    public required IReadOnlyList<string> Aliased { get; init; }
}
