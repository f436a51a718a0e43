namespace FloodForecast.Forecasting.Calibration.Runoff;

/// <summary>Rain and height at each step for which a record has rain.</summary>
/// <param name="Millimetres">The rain of each row, and within it of each gauge.</param>
internal sealed record RunoffRecord(Duration Step, RunoffRow[] Rows, double[] Millimetres, int Gauges)
{
    /// <summary>A row's rain at each gauge, mm.</summary>
    public ReadOnlySpan<double> RainAt(int row) => Millimetres.AsSpan(row * Gauges, Gauges);

    /// <summary>The gauges' plain mean at every row, mm.</summary>
    public double[] MeanRain() => [.. Millimetres.Chunk(Gauges).Select(row => row.Average())];

    /// <summary>Whether the rows from one to another are of steps that follow each other.</summary>
    public bool IsUnbroken(int first, int last)
    {
        if (first < 0 || last >= Rows.Length)
        {
            return false;
        }

        for (int row = first + 1; row <= last; row++)
        {
            if (Rows[row].Restarts)
            {
                return false;
            }
        }

        return true;
    }
}
