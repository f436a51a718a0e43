namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Draws the rows that a fit is made on. Calm weather shows little but noise, so few of its rows are.
/// </summary>
internal static class StormyRows
{
    private const int MostRows = 1500;

    /// <summary>A row cannot be drawn twice, so the chances are scaled up this many times to fill the draw.</summary>
    private const int Scalings = 7;

    /// <summary>A suspect's floods count too, for one that never arrives is the best evidence against a link.</summary>
    /// <param name="usable">The rows to draw from, in order.</param>
    public static int[] Of(RiverSource gauge, IReadOnlyList<Suspect> suspects, int[] usable, int span)
    {
        double[] own = gauge.Movement(span);
        double[] sizes = Array.ConvertAll(usable, row => own[row] * own[row]);
        foreach (Suspect suspect in suspects)
        {
            double[] theirs = suspect.Source.Movement(span);
            int lag = suspect.Likeness.Lag;
            for (int i = 0; i < usable.Length; i++)
            {
                double movement = theirs[Math.Max(0, usable[i] - lag)];
                sizes[i] = Math.Max(sizes[i], movement * movement);
            }
        }

        return Draw(usable, sizes, wanted: Math.Min(MostRows, usable.Length / 2));
    }

    /// <summary>Each row's chance is in proportion to its size. The draw is evenly spaced, and not random.</summary>
    private static int[] Draw(int[] rows, double[] sizes, int wanted)
    {
        double scale = 1;
        for (int round = 0; round < Scalings; round++)
        {
            scale *= wanted / Math.Max(1, sizes.Sum(size => Math.Min(1, scale * size)));
        }

        List<int> drawn = [];
        double due = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            due += Math.Min(1, scale * sizes[i]);
            if (due >= drawn.Count + 1)
            {
                drawn.Add(rows[i]);
            }
        }

        return [.. drawn];
    }
}
