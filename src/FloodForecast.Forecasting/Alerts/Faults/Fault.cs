namespace FloodForecast.Forecasting.Alerts.Faults;

/// <summary>Something that is wrong with the system now, such as a silent gauge or a lost broker.</summary>
/// <param name="Name">What is at fault, such as <c>gauge town</c>. No two faults at one time share a name.</param>
/// <param name="NameInId">The name in the letters that an id may have, such as <c>gauge_town</c>.</param>
/// <param name="Text">What is wrong, in words for an operator.</param>
/// <param name="Gauge">The gauge that it is about, if any.</param>
internal sealed record Fault(string Name, string NameInId, string Text, string? Gauge)
{
    /// <summary>Whether it blinds the daemon while the river is high or rising, which makes it urgent.</summary>
    public bool IsInHighWater { get; init; }

    /// <summary>Whether its gauge is polled, and so owes nothing to the broker.</summary>
    public bool IsOfPolledGauge { get; init; }
}
