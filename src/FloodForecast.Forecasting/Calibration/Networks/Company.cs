namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>The other sources that bear on whether a suspect flows into a gauge, in one forest.</summary>
/// <param name="Branches">The others that flow into the gauge.</param>
/// <param name="Rivals">Those, the rain, and every other gauge that could stand for the same storms.</param>
/// <param name="Feeders">The gauges that flow into the suspect.</param>
internal sealed record Company(Source[] Branches, Source[] Rivals, Source[] Feeders)
{
    public bool IsSameAs(Company other) =>
        Branches.SequenceEqual(other.Branches)
        && Rivals.SequenceEqual(other.Rivals)
        && Feeders.SequenceEqual(other.Feeders);
}
