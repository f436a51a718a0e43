using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FloodForecast.Hydraulics;

/// <summary>The inner loop of a least-squares fit, where most of its time is spent.</summary>
internal static class VectorSums
{
    /// <summary>Adds a multiple of each value to its sum, several at once.</summary>
    /// <param name="values">At least as many as there are sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> sums, ReadOnlySpan<double> values, double factor)
    {
        Span<Vector<double>> sumBlocks = MemoryMarshal.Cast<double, Vector<double>>(sums);
        ReadOnlySpan<Vector<double>> valueBlocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (int block = 0; block < sumBlocks.Length; block++)
        {
            sumBlocks[block] += valueBlocks[block] * factor;
        }

        for (int i = sumBlocks.Length * Vector<double>.Count; i < sums.Length; i++)
        {
            sums[i] += values[i] * factor;
        }
    }
}
