using System.Runtime.CompilerServices;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Forecasting.Basin;

/// <summary>The tide that calibration found at a gauge. It swings about zero.</summary>
/// <param name="Damping">Null if the record showed none, as at sea.</param>
internal sealed record GaugeTide(IReadOnlyList<Harmonic> Harmonics, TideDamping? Damping = null)
{
    /// <summary>From one high water to the next, on most coasts.</summary>
    public const double CycleHours = 12.4206;

    /// <summary>A fall is the ebb if the tide accounts for this share of it.</summary>
    public const double LeastShareOfEbb = 0.5;

    /// <summary>Each round at least halves the error of the height that the damping is taken at.</summary>
    private const int Rounds = 6;

    // The cache is outside the record, because a field would be carried into altered copies of it.
    private static readonly ConditionalWeakTable<GaugeTide, HarmonicTide> Built = [];

    /// <summary>The usual height of high water above the mean, m.</summary>
    internal double Amplitude => Math.Sqrt(Harmonics.Sum(harmonic => harmonic.Amplitude * harmonic.Amplitude));

    public HarmonicTide Undamped() => Built.GetValue(this, tide => new HarmonicTide(mean: 0, tide.Harmonics));

    /// <summary>In metres.</summary>
    public double UndampedAt(Instant time) => Undamped().LevelAt(time.ToDateTimeOffset());

    /// <inheritdoc cref="TideDamping.GainAt"/>
    public double GainAt(double height) => Damping?.GainAt(height) ?? 1;

    /// <summary>A height less its tide, m.</summary>
    /// <param name="undamped">The level of <see cref="Undamped"/> at its time, m.</param>
    public double RemoveFrom(double height, double undamped)
    {
        double left = height - undamped;
        for (int round = 0; Damping is not null && round < Rounds; round++)
        {
            left = height - (Damping.GainAt(left) * undamped);
        }

        return left;
    }
}
