using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Readings;

/// <summary>Finds wild readings with hindsight, which calibration has and a forecast does not.</summary>
internal static class Spikes
{
    /// <summary>A reading is compared with the median of itself and this many on each side.</summary>
    private const int Neighbours = 3;
    private const int WindowLength = (2 * Neighbours) + 1;

    // A spike lies further from that median than all three of these: a number of metres, a share of the river's range,
    // and a multiple of its fastest changes from one reading to the next.
    private const double LeastSpike = 0.05;
    private const double ShareOfRange = 0.15;
    private const double TimesFastChange = 2;

    // After a crest, the river falls on within this many readings by this share of its fall so far.
    private const int RecedingReadings = 3;
    private const double RecedingShare = 0.25;

    // The quantiles that stand for the river's range and its fastest changes.
    private const double LowWater = 0.01;
    private const double HighWater = 0.99;
    private const double FastChange = 0.999;

    /// <summary>
    /// Drops readings far from the median of those around them. A step or a steady rise is its own median, so a dam's
    /// square wave stays, and so does a sharp crest that recedes.
    /// </summary>
    public static Reading[] Remove(Reading[] readings)
    {
        if (readings.Length < WindowLength)
        {
            return readings;
        }

        double[] medians = [.. readings.Select((_, i) => MedianAround(readings, i))];
        double tolerance = Tolerance(medians);
        bool IsWild(int index) => Math.Abs(readings[index].Value - medians[index]) > tolerance;

        // The last reading before a flash flood lies far below the median, and is no spike.
        bool IsCalm(int index) =>
            index > 0
            && !IsWild(index - 1)
            && Math.Abs(readings[index].Value - readings[index - 1].Value) <= tolerance / 2;
        return [.. readings.Where((_, i) => !IsWild(i) || IsCalm(i) || Recedes(readings, i, IsWild))];
    }

    /// <summary>
    /// Whether a high reading is the crest of a flash flood. A sensor comes back from a spike at once, and a river goes
    /// on falling.
    /// </summary>
    private static bool Recedes(Reading[] readings, int index, Func<int, bool> isWild)
    {
        int after = index;
        while (after < readings.Length && isWild(after))
        {
            after++;
        }

        if (after + RecedingReadings >= readings.Length)
        {
            return false;
        }

        double fall = readings[index].Value - readings[after].Value;
        double nextFall = readings[after].Value - readings[after + 1].Value;
        double laterFall = readings[after].Value - readings[after + RecedingReadings].Value;
        return fall > 0 && nextFall > 0 && laterFall > RecedingShare * fall;
    }

    private static double Tolerance(double[] medians)
    {
        double range = medians.Quantile(HighWater) - medians.Quantile(LowWater);
        IEnumerable<double> changes = medians.Zip(medians.Skip(1), (before, after) => Math.Abs(after - before));
        double byRiver = Math.Max(ShareOfRange * range, TimesFastChange * changes.Quantile(FastChange));
        return Math.Max(LeastSpike, byRiver);
    }

    /// <summary>Near either end of the record, the window keeps its length and stops at that end.</summary>
    private static double MedianAround(Reading[] readings, int index)
    {
        int first = Math.Clamp(index - Neighbours, 0, readings.Length - WindowLength);
        Span<double> window = stackalloc double[WindowLength];
        for (int i = 0; i < WindowLength; i++)
        {
            window[i] = readings[first + i].Value;
        }

        window.Sort();
        return window[Neighbours];
    }
}
