using FloodForecast.Forecasting.Basin;
using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Formats.ModelFiles;

/// <summary>The part of <see cref="ModelSoundness"/> that checks a model's runoff.</summary>
internal static class RunoffSoundness
{
    private const double LongestResponseHours = 1000;

    public static bool IsSound(FittedRunoff? runoff, int rainGauges)
    {
        if (runoff is null)
        {
            return rainGauges == 0;
        }

        bool hasSoundResponse = runoff is { ResponseHours: > 0 and <= LongestResponseHours, RisePerMillimetre: > 0 };
        return hasSoundResponse && IsSound(runoff.Updated, rainGauges) && IsSound(runoff.Free, rainGauges);
    }

    private static bool IsSound(RunoffRun run, int rainGauges)
    {
        bool weighsEachGauge = rainGauges > 0 && run.RainWeights.Length == rainGauges && run.RainWeights.All(IsShare);
        bool hasSoundRating = run is { UnitRise: > 0, Exponent: >= 1 };
        bool hasSoundStart = IsShare(run.UsualWetness) && run.UsualFlow >= 0;
        return weighsEachGauge && hasSoundRating && hasSoundStart && IsSound(run.Catchment);
    }

    private static bool IsSound(Catchment catchment) =>
        catchment is { SoilCapacity: > 0, Evaporation: >= 0, DelayHours: > 0, SlowHours: > 0, QuickConstant: > 0 }
        && IsShare(catchment.SealedShare)
        && IsShare(catchment.SlowShare);

    private static bool IsShare(double value) => value is >= 0 and <= 1;
}
