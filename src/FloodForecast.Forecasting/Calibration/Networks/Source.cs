using System.Collections.Concurrent;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>A river gauge or a rain gauge, as something whose water may arrive elsewhere after a delay.</summary>
/// <param name="values">One for each row, and NaN in a gap.</param>
internal abstract class Source(string id, double[] values)
{
    private readonly ConcurrentDictionary<int, double[]> _movements = [];

    public string Id => id;

    /// <summary>How many rows in succession it has reported, up to and with each row.</summary>
    public int[] Ages { get; } = Rows.Ages(values);

    /// <summary>Its water, in a part that counts at any time and a part that counts most in a flood.</summary>
    public abstract IReadOnlyList<DelayedWater> Parts { get; }

    /// <summary>
    /// Its rises or its rain over a span of rows, with the largest clipped so that no one flood or fault decides. They
    /// are zero in a gap.
    /// </summary>
    public double[] Movement(int span) => _movements.GetOrAdd(span, MovementOver);

    protected abstract double[] MovementOver(int span);
}
