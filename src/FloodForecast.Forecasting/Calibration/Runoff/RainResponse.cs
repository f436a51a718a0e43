namespace FloodForecast.Forecasting.Calibration.Runoff;

/// <summary>How a gauge answers rain, at a first look that needs no model.</summary>
/// <param name="Steps">From a burst of rain to the crest that it usually makes.</param>
/// <param name="RisePerMillimetre">How far the gauge usually rises in that time, m, above zero.</param>
internal sealed record RainResponse(int Steps, double RisePerMillimetre)
{
    private const int FewestSteps = 2;
    private const double LeastRisePerMillimetre = 1e-4;

    /// <summary>
    /// The crest is where the rise has come to this share of its greatest, since a broad one is vague.
    /// </summary>
    private const double ShareAtCrest = 0.9;

    private static readonly Duration LongestResponse = Duration.FromDays(4);

    /// <summary>It follows the mean change of height from just before each rain, weighted by that rain.</summary>
    public static RainResponse Of(RunoffRecord record)
    {
        double[] rain = record.MeanRain();
        var rises = new double[(int)(LongestResponse / record.Step) + 1];
        double squares = 0;
        for (int row = 1; row < rain.Length - rises.Length; row++)
        {
            if (rain[row] > 0 && double.IsFinite(record.Rows[row - 1].Height))
            {
                AddRises(record.Rows.AsSpan(row - 1, rises.Length), rain[row], rises);
                squares += rain[row] * rain[row];
            }
        }

        double greatest = rises.Max();
        int steps = Math.Max(FewestSteps, Array.FindIndex(rises, rise => rise >= ShareAtCrest * greatest));
        return new RainResponse(steps, Math.Max(LeastRisePerMillimetre, squares > 0 ? greatest / squares : 0));
    }

    /// <summary>The height is held through a gap, and from the end of a stretch.</summary>
    private static void AddRises(ReadOnlySpan<RunoffRow> rows, double rain, double[] rises)
    {
        double rise = 0;
        bool isBroken = false;
        for (int lag = 1; lag < rows.Length; lag++)
        {
            isBroken |= rows[lag].Restarts;
            if (!isBroken && double.IsFinite(rows[lag].Height))
            {
                rise = rows[lag].Height - rows[0].Height;
            }

            rises[lag] += rain * rise;
        }
    }
}
