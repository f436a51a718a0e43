using FloodForecast.Forecasting.Basin;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Formats.ModelFiles;

/// <summary>Checks the tides and backwaters of a model whose branches are sound.</summary>
internal static class WaterBelowSoundness
{
    public static bool IsSound(ReachModel model) =>
        model.Backwaters.Count == model.Below.Count
        && model.Backwaters.All(IsSound)
        && model.Branches.Select(branch => branch.Tide).Append(model.Tide).All(IsSoundOrAbsent);

    private static bool IsSound(BackwaterModel? backwater) =>
        backwater is { LagHours: >= 0, LargeChange: >= 0 }
        && ModelSoundness.IsSound(backwater.Downstream)
        && IsSoundOrAbsent(backwater.Tide);

    private static bool IsSoundOrAbsent(GaugeTide? tide) =>
        tide is null || (tide.Harmonics.All(IsSound) && tide is { Amplitude: > 0, Damping: null or { Halving: > 0 } });

    private static bool IsSound(Harmonic? harmonic) =>
        harmonic is { Amplitude: >= 0 } && StandardConstituents.Named(harmonic.Name) is not null;
}
