using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Forecasts;

/// <summary>What an upstream gauge will read, from another reach's forecast or from a schedule of releases.</summary>
/// <param name="Stages">In order of time, and in metres above that gauge's zero.</param>
/// <param name="IsDegraded">They come from a forecast that is itself degraded.</param>
internal sealed record ExpectedStages(Reading[] Stages, bool IsDegraded = false)
{
    /// <summary>The gauge holds its last reading until this time or, if it is null, until the first stage.</summary>
    public Instant? Start { get; init; }

    /// <summary>What the forecast that they come from assumes of the rain.</summary>
    public RainAssumption Rain { get; init; }

    /// <summary>The medians of a forecast for that gauge.</summary>
    public static ExpectedStages Of(Forecast forecast)
    {
        Reading[] stages = [.. forecast.Points.Select(point => new Reading(point.Time, point.Stage))];
        return new ExpectedStages(stages, forecast.IsDegraded) { Start = forecast.Issued, Rain = forecast.Rain };
    }
}
