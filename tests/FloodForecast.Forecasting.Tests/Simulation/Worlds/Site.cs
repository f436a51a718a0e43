namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>A world's gauges.</summary>
internal enum Site
{
    Upper,
    Town,

    /// <summary>Only a rain-fed world has it.</summary>
    Rain,
}
