namespace FloodForecast.Forecasting.Basin;

/// <summary>What a gauge reports.</summary>
internal enum Measure
{
    Stage,

    /// <summary>Discharge and no stage, as a dam or an agency may publish it.</summary>
    Discharge,

    Rain,
}
