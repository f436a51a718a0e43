namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// A series delayed and smoothed in each of a dozen ways. Each way is a triangle of weights over the lags, and a sum of
/// them with no negative factor can stand for any channel or catchment.
/// </summary>
internal sealed class DelayedWater
{
    /// <summary>Each triangle has its peak at one of these lags and its feet at the two beside it.</summary>
    private static readonly int[] Knots = [0, 1, 2, 3, 4, 6, 8, 11, 15, 21, 30, 44, 64];

    /// <summary>Summing twice lets a triangle of any width be read in a few operations.</summary>
    private readonly double[] _twiceSummed;

    /// <param name="values">One for each row, with no gap.</param>
    public DelayedWater(double[] values)
    {
        double first = values[0];
        _twiceSummed = Rows.RunningSums(Rows.RunningSums(Array.ConvertAll(values, value => value - first)));
    }

    public static int Delays => Knots.Length - 1;

    /// <summary>The lag at the peak of one of the triangles, in rows.</summary>
    /// <param name="unit">The rows between the first two lags.</param>
    public static int Lag(int delay, int unit) => Knots[delay] * unit;

    /// <summary>The weighted mean of the values before a row, less the series' first value.</summary>
    public double At(int row, int delay, int unit)
    {
        int peak = Lag(delay, unit);
        int nearFoot = delay == 0 ? -1 : Lag(delay - 1, unit);
        int farFoot = Lag(delay + 1, unit);
        double sum = MeanOfSums(row, nearFoot, peak) - MeanOfSums(row, peak, farFoot);
        return 2 * sum / (farFoot - nearFoot);
    }

    private double MeanOfSums(int row, int nearLag, int farLag) =>
        (TwiceSummed(row - nearLag - 1) - TwiceSummed(row - farLag - 1)) / (farLag - nearLag);

    private double TwiceSummed(int row) => row < 0 ? 0 : _twiceSummed[row];
}
