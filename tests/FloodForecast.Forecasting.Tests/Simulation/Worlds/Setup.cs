namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>How a world's reach is configured.</summary>
internal enum Setup
{
    Surveyed,
    SurveyedWithLateralInflow,
    Adaptive,
    Kalman,

    /// <summary>Rain brings the floods that enter at the town.</summary>
    UpperAndRain,

    /// <summary>Rain brings every flood, and there is no upper gauge.</summary>
    Headwater,
}
