namespace FloodForecast.Hydraulics.Routing;

/// <summary>Which equations a <see cref="SaintVenantRouter"/> solves, and what holds at its two ends.</summary>
public sealed record SaintVenantOptions
{
    /// <summary>True for the dynamic wave, and false for the diffusive one.</summary>
    public bool HasInertia { get; init; } = true;

    /// <summary>The inflow's depth is given, and not its discharge.</summary>
    public bool RoutesDepth { get; init; }

    /// <summary>The depth at the last section is given at the start and at each step, and is held where it is not.</summary>
    public bool HasTailwater { get; init; }
}
