using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>The highest point of a forecast, with its 90% band, in m above the gauge's zero.</summary>
/// <param name="IsCrest">The forecast rises to this point and falls after it.</param>
/// <param name="IsStillRising">The forecast ends at this height, so the true crest may be later and higher.</param>
/// <param name="Discharge">In m³/s, where the forecast has one.</param>
internal sealed record Peak(
    Instant Time,
    double Stage,
    double Low,
    double High,
    bool IsCrest,
    bool IsStillRising,
    double? Discharge = null
)
{
    /// <summary>Stages that differ by less than this count as the same height, m.</summary>
    public const double SameHeight = 0.01;

    /// <summary>The first of a forecast's highest points, or null if it has no points.</summary>
    public static Peak? Of(Forecast forecast)
    {
        double[] stages = forecast.Stages;
        if (stages.Length == 0)
        {
            return null;
        }

        int index = Array.IndexOf(stages, stages.Max());
        ForecastPoint top = forecast[index];
        bool endsAtTop = top.Stage - stages[^1] < SameHeight;
        bool startsBelowTop = top.Stage - stages[0] > SameHeight;
        bool isStillRising = endsAtTop && startsBelowTop;
        bool isCrest = index > 0 && !isStillRising;
        return new Peak(top.Time, top.Stage, top.Low, top.High, isCrest, isStillRising, top.Discharge);
    }
}
