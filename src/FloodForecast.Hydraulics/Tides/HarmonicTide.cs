using System.Numerics;

namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// A tide with nodal corrections, which therefore holds for decades. It is immutable, and evaluating it allocates
/// nothing.
/// </summary>
internal sealed class HarmonicTide : ITide
{
    /// <summary>Each wave's constituent, and its A·exp(−ig).</summary>
    private readonly (Constituent Constituent, Complex Response)[] _waves;

    /// <param name="mean">The mean level, m.</param>
    /// <exception cref="ArgumentException">A constituent's name is not known.</exception>
    public HarmonicTide(double mean, IEnumerable<Harmonic> harmonics)
    {
        Mean = mean;
        Harmonics = [.. harmonics];
        _waves = [.. Harmonics.Select(WaveOf)];
    }

    public double Mean { get; }

    public IReadOnlyList<Harmonic> Harmonics { get; }

    public double LevelAt(DateTimeOffset time) => LevelAt(Tide.HoursSince1970(time));

    /// <param name="hours">Since the start of 1970, in UTC.</param>
    public double LevelAt(double hours)
    {
        NodalCorrections corrections = NodalCorrections.At(hours);
        double level = Mean;
        foreach ((Constituent constituent, Complex response) in _waves)
        {
            level += (response * constituent.At(hours, corrections)).Real;
        }

        return level;
    }

    /// <summary>
    /// Writes the levels at even steps, m. Each wave is only turned from one step to the next, which is far quicker
    /// than <see cref="LevelAt(double)"/>. The nodal corrections are those of the middle, so keep to a few weeks.
    /// </summary>
    /// <param name="firstHour">The time of the first level, since the start of 1970 in UTC.</param>
    public void Fill(double firstHour, double stepHours, Span<double> levels)
    {
        NodalCorrections corrections = NodalCorrections.At(firstHour + (stepHours * levels.Length / 2));
        levels.Fill(Mean);
        foreach ((Constituent constituent, Complex response) in _waves)
        {
            Complex wave = response * constituent.At(firstHour, corrections);
            Complex turn = Turn(constituent.DegreesPerHour * stepHours);
            foreach (ref double level in levels)
            {
                level += wave.Real;
                wave *= turn;
            }
        }
    }

    private static Complex Turn(double degrees) => Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees));

    private static (Constituent, Complex) WaveOf(Harmonic harmonic)
    {
        Constituent constituent = StandardConstituents.Named(harmonic.Name)
            ?? throw new ArgumentException($"No tidal constituent is called {harmonic.Name}.");
        return (constituent, harmonic.Amplitude * Turn(-harmonic.Phase));
    }
}
