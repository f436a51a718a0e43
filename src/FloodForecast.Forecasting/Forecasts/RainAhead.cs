namespace FloodForecast.Forecasting.Forecasts;

/// <summary>What a forecast takes the rain still to come to be.</summary>
internal enum RainAhead
{
    /// <summary>The reach has no rain gauge.</summary>
    NotUsed,

    /// <summary>There is no fresh forecast of rain, so it assumes no more.</summary>
    NoneAssumed,

    Forecast,

    /// <summary>The record's own later rain, which only a replay can know.</summary>
    Observed,
}
