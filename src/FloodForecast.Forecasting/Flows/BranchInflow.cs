using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Routing;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// What enters a branch: its gauge's depth, with the discharge that the gauge's rating or its own method gives.
/// </summary>
internal sealed class BranchInflow(Reach reach, Gauge gauge, BranchModel? model)
{
    /// <summary>The fewest heights from which a rate of rise and its change can be taken.</summary>
    private const int FewestHeights = 3;

    private const double NoDischargeYet = -1;

    private readonly double[] _memory = new double[MemoryLength(reach, gauge, model)];
    private Reading[]? _recentHeights;

    /// <summary>
    /// What a gauge's own method of discharge remembers: its last heights, oldest first, and then its last unscaled
    /// discharge. It is empty for any other gauge. Copy it to follow a future.
    /// </summary>
    public Span<double> Memory => _memory;

    /// <summary>Starts from steady flow at a height, m.</summary>
    public void Start(double height)
    {
        if (_memory.Length > 0)
        {
            Array.Fill(_memory, height);
            _memory[^1] = NoDischargeYet;
        }
    }

    /// <summary>The inflow at the next step. Its discharge is left at zero for a method that routes depth.</summary>
    /// <param name="memory"><see cref="Memory"/> or a copy of it, which is moved on by the step.</param>
    public Flow Next(Router router, double height, Instant time, Span<double> memory)
    {
        double depth = model is null ? reach.InflowDepthOf(gauge, height) : height - model.Bed;
        if (router.RoutesDepth)
        {
            return new Flow(depth, 0);
        }

        if (!memory.IsEmpty)
        {
            return new Flow(depth, UnsteadyDischarge(height, time, memory));
        }

        return new Flow(depth, RatedDischarge(height, time) ?? router.Channel.NormalDischarge(depth));
    }

    private static int MemoryLength(Reach reach, Gauge gauge, BranchModel? model)
    {
        if (model is not null || gauge.Discharge is null)
        {
            return 0;
        }

        int heights = Math.Max(FewestHeights, (int)(gauge.Discharge.Smoothing / reach.Step) + 1);
        return heights + 1;
    }

    /// <summary>A model's channel has no scale of discharge, so a rating's figures would mean nothing in it.</summary>
    private double? RatedDischarge(double height, Instant time) =>
        model is null ? reach.InflowAt(gauge, time, height - reach.HeightOfZero(gauge, time)) : null;

    private double UnsteadyDischarge(double height, Instant time, Span<double> memory)
    {
        Span<double> heights = memory[..^1];
        heights[1..].CopyTo(heights);
        heights[^1] = height;

        _recentHeights ??= new Reading[heights.Length];
        int newest = heights.Length - 1;
        for (int i = 0; i <= newest; i++)
        {
            _recentHeights[i] = new Reading(time - (reach.Step * (newest - i)), heights[i]);
        }

        double? unscaled = memory[^1] < 0 ? null : memory[^1];
        DischargeEstimate estimate = gauge.Discharge!.Next(
            gauge,
            _recentHeights,
            newest,
            isCentral: false,
            ref unscaled
        );
        memory[^1] = unscaled ?? NoDischargeYet;
        return estimate.Discharge;
    }
}
