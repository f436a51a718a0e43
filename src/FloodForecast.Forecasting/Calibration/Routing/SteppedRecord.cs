using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration.Routing;

/// <summary>
/// A record as a table, with a row for each step of a reach and a column of heights for each gauge. Steps at which an
/// upstream gauge was silent are left out, and the unbroken runs of rows between them are called stretches.
/// </summary>
internal sealed class SteppedRecord
{
    /// <summary>A gap is interpolated across if it is within this many usual intervals, or is short anyway.</summary>
    private const int MostIntervalsInGap = 3;
    private static readonly Duration ShortGap = Duration.FromHours(3);

    /// <summary>A <see cref="Sample"/> is made of blocks of this many rows.</summary>
    private const int BlockRows = 120;

    /// <param name="heights">The upstream gauges' readings, then the downstream one's. None is empty.</param>
    public SteppedRecord(IReadOnlyList<Reading[]> heights, Duration step)
    {
        List<double>[] columns = [.. heights.Select(_ => new List<double>())];
        List<int> ages = [];
        int age = 0;
        foreach (double[] row in RowsOf(heights, new StepGrid(step)))
        {
            bool isUpstreamSilent = row.AsSpan(..^1).Contains(double.NaN);
            if (isUpstreamSilent)
            {
                age = 0;
                continue;
            }

            for (int gauge = 0; gauge < row.Length; gauge++)
            {
                columns[gauge].Add(row[gauge]);
            }

            ages.Add(age);
            age++;
        }

        Step = step;
        Ages = [.. ages];
        Upstream = [.. columns[..^1].Select(column => column.ToArray())];
        Downstream = [.. columns[^1]];
    }

    private SteppedRecord(SteppedRecord whole, int[] rows)
    {
        Step = whole.Step;
        Upstream = [.. whole.Upstream.Select(heights => Array.ConvertAll(rows, row => heights[row]))];
        Downstream = Array.ConvertAll(rows, row => whole.Downstream[row]);
        Ages = new int[rows.Length];
        for (int i = 1; i < rows.Length; i++)
        {
            bool goesOn = rows[i] == rows[i - 1] + 1 && !whole.StartsStretch(rows[i]);
            Ages[i] = goesOn ? Ages[i - 1] + 1 : 0;
        }
    }

    public Duration Step { get; }

    /// <summary>For each row, how many rows of the same stretch come before it.</summary>
    public int[] Ages { get; }

    /// <summary>Each upstream gauge's height at every row, m.</summary>
    public IReadOnlyList<double[]> Upstream { get; }

    /// <summary>The downstream height at every row, m. It is NaN where that gauge alone was silent.</summary>
    public double[] Downstream { get; }

    /// <summary>The time for which all the gauges reported together.</summary>
    public Duration Overlap => Step * Downstream.Count(double.IsFinite);

    public bool StartsStretch(int row) => Ages[row] == 0;

    /// <summary>
    /// About so many of its rows, in blocks. Half are those in which the downstream gauge moves most, and the others
    /// are spread over the rest of the record.
    /// </summary>
    public SteppedRecord Sample(int rows)
    {
        if (Ages.Length <= rows)
        {
            return this;
        }

        int half = rows / BlockRows / 2;
        int[][] byMovement = [.. Enumerable.Range(0, Ages.Length).Chunk(BlockRows).OrderByDescending(MovementIn)];
        int[][] calmer = [.. byMovement.Skip(half).OrderBy(block => block[0])];
        IEnumerable<int[]> spread = Enumerable.Range(0, half).Select(i => calmer[i * calmer.Length / half]);
        return new SteppedRecord(this, [.. byMovement.Take(half).Concat(spread).SelectMany(block => block).Order()]);
    }

    /// <summary>Counts the rows from one in the midst of a stretch to that stretch's end, up to a limit.</summary>
    public int RowsLeftInStretch(int row, int most)
    {
        ReadOnlySpan<int> ahead = Ages.AsSpan(row, Math.Min(most, Ages.Length - row));
        int nextStart = ahead.IndexOf(0);
        return nextStart >= 0 ? nextStart : ahead.Length;
    }

    /// <summary>Every gauge's height, or NaN, at each step that all the records span. One array is reused.</summary>
    private static IEnumerable<double[]> RowsOf(IReadOnlyList<Reading[]> heights, StepGrid grid)
    {
        Duration[] longestGaps = [.. heights.Select(LongestGapIn)];
        long first = heights.Max(readings => grid.Ceiling(readings[0].Time));
        long last = heights.Min(readings => grid.Floor(readings[^1].Time));
        var row = new double[heights.Count];
        for (long step = first; step <= last; step++)
        {
            for (int gauge = 0; gauge < row.Length; gauge++)
            {
                row[gauge] = heights[gauge].ValueAt(grid.TimeOf(step), longestGaps[gauge]) ?? double.NaN;
            }

            yield return row;
        }
    }

    private static Duration LongestGapIn(Reading[] readings) =>
        Duration.Max(ShortGap, readings.UsualInterval() * MostIntervalsInGap);

    /// <summary>The sum of the squared downstream changes from one row to the next, m².</summary>
    private double MovementIn(int[] rows) =>
        rows.Where(row => !StartsStretch(row))
            .Select(row => Math.Pow(Downstream[row] - Downstream[row - 1], 2))
            .Where(double.IsFinite)
            .Sum();
}
