using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>Chooses the rain gauges that matter to a river gauge: one by one, while each adds to the rest.</summary>
internal static class RainChoice
{
    /// <summary>A rain gauge must take away about this share of what is unexplained. Chance alone takes less.</summary>
    private const double LeastGain = 0.08;

    /// <summary>The ids, with the one that tells most first.</summary>
    /// <param name="rivers">The gauges whose water is known to come there.</param>
    public static string[] For(GaugeInquiry inquiry, IReadOnlyList<Source> rivers)
    {
        List<Source> chosen = [];
        double GainOf(Source rain)
        {
            RoutedSum sum = inquiry.SumFor(rain);
            return sum.Fit([.. rivers, .. chosen, rain]).GainOver(sum.Fit([.. rivers, .. chosen]));
        }

        while (chosen.Count < Reach.MostRainGauges)
        {
            Source? best = inquiry.Rain.Except(chosen).MaxBy(GainOf);
            if (best is null || GainOf(best) < LeastGain)
            {
                break;
            }

            chosen.Add(best);
        }

        return [.. chosen.Select(rain => rain.Id)];
    }
}
