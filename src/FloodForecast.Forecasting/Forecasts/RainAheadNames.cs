namespace FloodForecast.Forecasting.Forecasts;

internal static class RainAheadNames
{
    /// <summary>The word for it in JSON, CSV and InfluxDB. Null where rain is not used.</summary>
    public static string? Name(this RainAhead rain) =>
        rain switch
        {
            RainAhead.NoneAssumed => "none",
            RainAhead.Forecast => "forecast",
            RainAhead.Observed => "observed",
            _ => null,
        };
}
