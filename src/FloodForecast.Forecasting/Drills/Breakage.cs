using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Drills;

/// <summary>One gauge, broken in one way from a time on.</summary>
internal sealed record Breakage(Gauge Gauge, Failure Failure, Instant Onset)
{
    /// <summary>A shifted gauge reads too low by this share of its flood's height. Too low hides a flood.</summary>
    private const double ShiftAsShareOfFlood = 1.0 / 3;

    /// <summary>How far a sensor in the air wanders either way, m.</summary>
    private const double Ripple = 0.015;

    /// <summary>The golden angle, in radians. A ripple that turns by this at each reading never repeats.</summary>
    private const double RippleTurn = 2.399963;

    /// <summary>The gauge's backup is left out of the trial, which shows what it is worth.</summary>
    public bool IsWithoutBackup { get; init; }

    /// <summary>The record as the broken gauge would have sent it.</summary>
    /// <param name="rise">The gauge's true flood.</param>
    public Reading[] ApplyTo(Reading[] record, GaugeRise rise)
    {
        int firstBroken = record.IndexAt(Onset - Duration.Epsilon) + 1;
        if (Failure == Failure.Silent || firstBroken == record.Length)
        {
            return record[..firstBroken];
        }

        Func<double, int, double> misread = Misreading(rise.Readings.HeldAt(Onset), rise);
        IEnumerable<Reading> broken = record[firstBroken..]
            .Select((reading, count) => Reading.Rounded(reading.Time, misread(reading.Value, count)));
        return [.. record[..firstBroken], .. broken];
    }

    /// <summary>A rain gauge's record as it would have sent it, silent or blocked.</summary>
    public Reading[] ApplyToRain(Reading[] record)
    {
        int firstBroken = record.IndexAt(Onset - Duration.Epsilon) + 1;
        Reading[] sound = record[..firstBroken];
        double lastTotal = sound is [.., { Form: RainForm.Total } last] ? last.Value : 0;
        Reading[] broken = Failure == Failure.Silent ? [] : record[firstBroken..];
        return [.. sound, .. broken.Select(reading => reading with { Value = lastTotal })];
    }

    /// <summary>What the gauge reads, given the true stage and how many readings it has sent since the onset.</summary>
    private Func<double, int, double> Misreading(double atOnset, GaugeRise rise)
    {
        double dry = Math.Min(rise.Lowest, rise.Median);
        double shift = rise.Height * ShiftAsShareOfFlood;
        return Failure switch
        {
            Failure.TornOut => (_, count) => dry + (Ripple * Math.Sin(count * RippleTurn)),
            Failure.Pegged => (stage, _) => Math.Min(stage, atOnset),
            Failure.Shifted => (stage, _) => stage - shift,
            _ => (_, _) => atOnset,
        };
    }
}
