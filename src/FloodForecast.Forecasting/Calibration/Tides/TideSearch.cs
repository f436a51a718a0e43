using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Forecasting.Calibration.Tides;

/// <summary>The tide that was found in one gauge's record.</summary>
/// <param name="Explained">The share of the variance of the gauge's hourly changes that it accounts for.</param>
internal sealed record TideSearch(FittedTide Fit, GaugeTide Tide, double Explained)
{
    /// <summary>Smaller waves are not worth their place in the model file, m.</summary>
    private const double LeastAmplitude = 0.0005;

    private const int AmplitudeDigits = 4;
    private const int PhaseDigits = 2;

    /// <summary>Null if the record has no tide. The one that it finds is not damped yet.</summary>
    public static TideSearch? In(Reading[] heights)
    {
        LevelChange[] changes = LevelChange.WithoutTheLargest(LevelChange.AllOf(SamplesOf(heights)));
        if (!TideDetector.FindsTideIn(changes))
        {
            return null;
        }

        FittedTide fit = HarmonicAnalysis.OfChanges(changes);
        Harmonic[] kept = [.. fit.Tide.Harmonics.Where(wave => wave.Amplitude >= LeastAmplitude).Select(Rounded)];
        if (kept.Length == 0)
        {
            return null;
        }

        var tide = new GaugeTide(kept);
        return new TideSearch(fit, tide, ShareExplained(tide, changes));
    }

    public static TideSample[] SamplesOf(Reading[] heights) =>
        [.. heights.Select(height => new TideSample(TideLevels.HoursOf(height.Time), height.Value))];

    private static Harmonic Rounded(Harmonic wave) =>
        new(wave.Name, Math.Round(wave.Amplitude, AmplitudeDigits), Math.Round(wave.Phase, PhaseDigits));

    private static double ShareExplained(GaugeTide tide, LevelChange[] changes)
    {
        var levels = new TideLevels(tide);
        double missed = changes.Sum(change => Math.Pow(change.Rise - levels.RiseIn(change), 2));
        return 1 - (missed / changes.Sum(change => change.Rise * change.Rise));
    }
}
