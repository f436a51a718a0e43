using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Alerts.Faults;

/// <summary>Finds the fault in a rain gauge's configured feed of forecasts that has gone stale. It is pure.</summary>
/// <param name="started">When the daemon started.</param>
internal sealed class RainFeedRule(Gauge gauge, Instant started)
{
    private const string Consequence = "Its reaches borrow another gauge's, or else assume no more rain.";

    public string Name => $"rain forecast {gauge.Id}";

    /// <summary>When it is at fault, unless another forecast comes. A new feed is given time for its first.</summary>
    /// <param name="latest">Null if none has ever come.</param>
    public Instant FaultyFrom(RainForecast? latest) =>
        latest?.StaleFrom(gauge.ForecastsStaleAfter) ?? started + gauge.ForecastsStaleAfter;

    /// <inheritdoc cref="FaultyFrom" path="/param"/>
    public Fault? FaultAt(RainForecast? latest, Instant now) =>
        now < FaultyFrom(latest) ? null : new Fault(Name, $"rain_forecast_{gauge.Id}", TextOf(latest), gauge.Id);

    /// <inheritdoc cref="FaultyFrom" path="/param"/>
    public string TextOf(RainForecast? latest)
    {
        if (latest is null)
        {
            return $"no rain forecast has come. {Consequence}";
        }

        string what = latest.End == FaultyFrom(latest) ? "has run out" : "is stale";
        return $"the last rain forecast, issued at {latest.Issued.Iso()}, {what}. {Consequence}";
    }
}
