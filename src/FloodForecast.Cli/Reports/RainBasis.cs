using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Reports;

/// <summary>Says what a replay's forecasts knew of the rain to come, since their scores depend on it.</summary>
internal static class RainBasis
{
    /// <summary>It adds how often a file had no fresh forecast. Null for a reach that no rain feeds.</summary>
    public static string? Of(RainAhead rain, Scorecard scores)
    {
        if (rain != RainAhead.Forecast || scores.AssumingNoRain == 0)
        {
            return Of(rain);
        }

        return $"{Of(rain)} {scores.AssumingNoRain} of {scores.Forecasts} had no fresh one, and assume no more rain.";
    }

    /// <summary>Null for a reach that no rain feeds.</summary>
    public static string? Of(RainAhead rain) =>
        rain switch
        {
            RainAhead.Observed => "The rain to come was the record's own observed rain, as a perfect forecast. "
                + "Real forecasts of rain will score worse.",
            RainAhead.Forecast => "The rain to come was taken from the rain forecasts that had arrived by each step.",
            RainAhead.NoneAssumed => "Each forecast assumes no more rain.",
            _ => null,
        };
}
