namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>What flows into what in a basin, and what else moves each of its gauges.</summary>
/// <param name="Gauges">Every river gauge that has a usable record of its own.</param>
/// <param name="LeftOut">Why each other series is of no use, as a clause, by its gauge's id.</param>
internal sealed record BasinMap(IReadOnlyList<MappedGauge> Gauges, IReadOnlyDictionary<string, string> LeftOut)
{
    /// <summary>The gauges that flow into one, with the one that brings most water first.</summary>
    public MappedGauge[] Above(string id) =>
        [.. Gauges.Where(gauge => gauge.Outlet?.To == id).OrderByDescending(gauge => gauge.Outlet!.Share)];
}

/// <summary>One river gauge's place in a basin.</summary>
internal sealed record MappedGauge(string Id)
{
    /// <summary>Null if it flows into no other gauge.</summary>
    public Link? Outlet { get; init; }

    /// <summary>The likeliest outlet that was not chosen, if any has a chance worth telling.</summary>
    public Link? Alternative { get; init; }

    /// <summary>The ids of the rain gauges that matter to it.</summary>
    public IReadOnlyList<string> Rain { get; init; } = [];

    /// <summary>The id of the gauge whose water backs up to it.</summary>
    public string? Below { get; init; }

    public bool IsSea { get; init; }
}

/// <summary>That a gauge flows into another.</summary>
/// <param name="Chance">That it is so, from 0 to 1. Null if a person has settled it.</param>
/// <param name="Share">The size of its part of the lower gauge's rises and falls, from 0 to about 1.</param>
internal sealed record Link(string To, double? Chance, double Share);
