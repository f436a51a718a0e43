using FloodForecast.Forecasting.Basin;
using FloodForecast.Hydraulics;

namespace FloodForecast.Formats.ModelFiles;

/// <summary>Checks that a model which was read from a file is one that the engine can run.</summary>
internal static class ModelSoundness
{
    private const int MostSubReaches = 1000;
    private const int MostReservoirs = 10;

    public static bool IsSound(ReachModel model)
    {
        bool hasLeadsAndRange = model.Leads is >= 1 and <= Reach.MostLeads && model.Range.Span > 0;
        bool hasSoundBranches = model.Branches.All(IsSound);
        bool hasSoundLimits = model.Limits.Values.All(limits => limits is { Jump: null or > 0 });
        bool hasEveryRating = model.Ratings.Values.All(rating => rating is not null);
        bool hasSoundKalman = model.Kalman is null || IsSound(model.Kalman);
        bool hasSoundRunoff = RunoffSoundness.IsSound(model.Runoff, model.Rain.Count);
        bool hasSoundTrees = model.Trees.Values.All(TreeSoundness.IsSound);
        return hasSoundTrees
            && hasSoundRunoff
            && hasLeadsAndRange
            && hasSoundBranches
            && hasSoundLimits
            && hasEveryRating
            && hasSoundKalman
            && WaterBelowSoundness.IsSound(model);
    }

    private static bool IsSound(BranchModel? branch)
    {
        if (branch is not { SubReaches: >= 1 and <= MostSubReaches })
        {
            return false;
        }

        if (!IsSound(branch.Downstream) || !IsSound(branch.TravelHours) || !IsSound(branch.Diffusion))
        {
            return false;
        }

        bool bedIsLowest = branch.Bed < Math.Min(branch.TypicalStage, branch.Downstream.Stages[0]);
        return bedIsLowest && IsPositive(branch.TravelHours) && IsPositive(branch.Diffusion);
    }

    public static bool IsSound(Curve curve) =>
        curve.Stages.Length > 0
        && curve.Stages.Length == curve.Values.Length
        && PiecewiseLinear.Increases(curve.Stages)
        && curve.Values.All(double.IsFinite);

    private static bool IsSound(KalmanParameters kalman) =>
        kalman.Reservoirs is > 0 and <= MostReservoirs
        && kalman.StorageHours > 0
        && kalman.InflowHours > 0
        && kalman.BiasVariance >= 0
        && kalman.GaugeVariance > 0;

    private static bool IsPositive(Curve curve) => curve.Values.All(value => value > 0);
}
