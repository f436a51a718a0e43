using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>
/// Reads one rain gauge's forecasts from the store, and remembers the last, since many steps in a row ask for the same.
/// </summary>
internal sealed class RainForecastCache(string gauge)
{
    private long? _row;
    private RainForecast? _forecast;

    /// <inheritdoc cref="RainForecastLog.RainForecastAt"/>
    public RainForecast? At(Database database, Instant time)
    {
        long? row = database.RainForecastRowAt(gauge, time);
        if (row != _row)
        {
            _forecast = database.RainForecastAt(gauge, time);
            _row = row;
        }

        return _forecast;
    }
}
