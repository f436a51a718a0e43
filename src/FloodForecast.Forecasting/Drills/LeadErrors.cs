using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Drills;

/// <summary>How the forecasts at one lead compared with the true river, in metres or else m³/s.</summary>
/// <param name="Count">How many forecasts were compared.</param>
/// <param name="Mean">The mean size of the error.</param>
/// <param name="Worst">The largest error. It is negative if that forecast was too low.</param>
/// <param name="Coverage">The share of outcomes that the 90% band held.</param>
/// <param name="Width">The mean width of that band.</param>
internal sealed record LeadErrors(int Count, double Mean, double Worst, double Coverage, double Width)
{
    /// <summary>The true stage is not known between readings that are further apart than this.</summary>
    private static readonly Duration LongestGap = Duration.FromHours(3);

    /// <summary>Null if the true stage is known at none of the points.</summary>
    public static LeadErrors? Of(IEnumerable<ForecastPoint> points, Reading[] truth, DisplayUnits units)
    {
        List<(ForecastPoint Point, double Stage)> pairs = [];
        foreach (ForecastPoint point in points)
        {
            if (truth.ValueAt(point.Time, LongestGap) is { } stage)
            {
                pairs.Add((point, stage));
            }
        }

        if (pairs.Count == 0)
        {
            return null;
        }

        double[] errors = [.. pairs.Select(pair => units.Measured(pair.Point.Stage) - units.Measured(pair.Stage))];
        int held = pairs.Count(pair => pair.Point.Low <= pair.Stage && pair.Stage <= pair.Point.High);
        return new LeadErrors(
            pairs.Count,
            Mean: errors.Average(Math.Abs),
            Worst: errors.MaxBy(Math.Abs),
            Coverage: (double)held / pairs.Count,
            Width: pairs.Average(pair => units.Measured(pair.Point.High) - units.Measured(pair.Point.Low))
        );
    }
}
