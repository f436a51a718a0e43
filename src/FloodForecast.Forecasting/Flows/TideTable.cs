using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// A gauge's tide at a reach's steps. It works them out a block at a time and keeps the latest blocks, so a lead costs
/// one look-up. A step's level is the same whatever was asked before, so the table is no part of the reach's state.
/// </summary>
internal sealed class TideTable
{
    private const int BlockBits = 6;
    private const int BlockLength = 1 << BlockBits;

    /// <summary>Blocks for the steps that are taken again after a gap, beyond those for the leads.</summary>
    private const int SpareBlocks = 4;

    private readonly HarmonicTide _undamped;
    private readonly StepGrid _grid;
    private readonly double[] _levels;

    /// <summary>Which block each slot of <see cref="_levels"/> holds.</summary>
    private readonly long[] _blocks;

    /// <param name="leads">How many steps ahead it is asked for.</param>
    public TideTable(GaugeTide tide, StepGrid grid, int leads = 0)
    {
        Tide = tide;
        _undamped = tide.Undamped();
        _grid = grid;
        _blocks = new long[(leads / BlockLength) + SpareBlocks];
        _levels = new double[_blocks.Length * BlockLength];
        Array.Fill(_blocks, long.MinValue);
    }

    public GaugeTide Tide { get; }

    /// <summary>The undamped tide at a step, m.</summary>
    public double this[long step]
    {
        get
        {
            long block = step >> BlockBits;
            int slot = (int)((ulong)block % (ulong)_blocks.Length);
            if (_blocks[slot] != block)
            {
                double stepHours = HoursOf(_grid.Milliseconds);
                _undamped.Fill(
                    block * BlockLength * stepHours,
                    stepHours,
                    _levels.AsSpan(slot * BlockLength, BlockLength)
                );
                _blocks[slot] = block;
            }

            return _levels[(slot * BlockLength) + (step & (BlockLength - 1))];
        }
    }

    /// <summary>Null if the gauge has no tide.</summary>
    public static TideTable? Of(Reach reach, Gauge gauge) =>
        reach.TideAt(gauge.Id) is { } tide
            ? new TideTable(tide, reach.Grid, Math.Max(reach.Leads, reach.LearningLeads))
            : null;

    /// <summary>A height less the tide at its own time, which is in milliseconds since 1970.</summary>
    public double RemoveFrom(double height, long time)
    {
        (long step, long remainder) = Math.DivRem(time, _grid.Milliseconds);
        return Tide.RemoveFrom(height, remainder == 0 ? this[step] : _undamped.LevelAt(HoursOf(time)));
    }

    private static double HoursOf(long milliseconds) => (double)milliseconds / NodaConstants.MillisecondsPerHour;
}
