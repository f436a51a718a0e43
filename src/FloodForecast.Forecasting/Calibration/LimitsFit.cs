using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// Proposes the limits beyond which a gauge's readings are doubted, from its history. They are wide, since the flood
/// that matters is one that the history lacks. Each limit is a multiple of what was seen, and has a least value.
/// </summary>
internal static class LimitsFit
{
    private const double LeastMetresBelow = 3;
    private const double LeastMetresAbove = 10;
    private const double RangesAbove = 3;

    /// <summary>A jump is a change within this time, in minutes.</summary>
    private const double JumpMinutes = 15;
    private const double JumpQuantile = 0.999;
    private const double JumpMargin = 1.25;
    private const double LeastJumpMetres = 0.1;

    /// <summary>The limit on the rate is this many jumps within the time of one.</summary>
    private const double JumpsInRate = 3;
    private const double LeastRateMetresInJumpTime = 0.5;

    private const double FlatRunQuantile = 0.9995;
    private const double StuckHoursMargin = 3;
    private const double LeastStuckHours = 48;
    private const double StuckMovementMargin = 2;
    private const double LeastStuckMetres = 0.1;

    /// <param name="stages">In metres and in order of time, with no spikes.</param>
    /// <param name="tide">Null if the gauge has none.</param>
    public static GaugeLimits Run(Reading[] stages, GaugeTide? tide = null)
    {
        double lowest = stages.Min(reading => reading.Value);
        double highest = stages.Max(reading => reading.Value);
        double range = highest - lowest;

        double jump = Math.Max(LeastJumpMetres, JumpMargin * Jumps(stages).Quantile(JumpQuantile));
        double metresAnHour = 60 / JumpMinutes * Math.Max(LeastRateMetresInJumpTime, JumpsInRate * jump);

        List<EndedRun> runs = FlatRuns(stages);
        double longRunHours = runs.Select(run => run.Hours).Quantile(FlatRunQuantile);
        double largeRunMovement = runs.Select(run => run.Movement).Quantile(FlatRunQuantile);
        double leastMovement = Math.Max(LeastStuckMetres, tide is null ? 0 : ChangeBeforeSlack(tide, stages));

        return new GaugeLimits
        {
            Lowest = Math.Floor(lowest - Math.Max(LeastMetresBelow, range)),
            Highest = Math.Ceiling(highest + Math.Max(LeastMetresAbove, RangesAbove * range)),
            Jump = Math.Round(jump, 2),
            Rate = Math.Round(metresAnHour, 1),
            StuckHours = Math.Ceiling(Math.Max(LeastStuckHours, StuckHoursMargin * longRunHours)),
            StuckMovement = Math.Round(Math.Max(leastMovement, StuckMovementMargin * largeRunMovement), 2),
        };
    }

    /// <summary>
    /// Two readings either side of high or low water may be equal. This is the most that a spring tide changes in the
    /// interval before them, m.
    /// </summary>
    private static double ChangeBeforeSlack(GaugeTide tide, Reading[] stages)
    {
        double turn = Math.Min(Math.PI / 2, Math.Tau * stages.UsualInterval().TotalHours / GaugeTide.CycleHours);
        return tide.Harmonics.Sum(wave => wave.Amplitude) * (Math.Cos(turn / 2) - Math.Cos(3 * turn / 2));
    }

    /// <summary>Jumps as the quality filter measures them: what each change adds to the one before it, m.</summary>
    private static IEnumerable<double> Jumps(Reading[] stages)
    {
        for (int i = 2; i < stages.Length; i++)
        {
            double change = stages[i].Value - stages[i - 1].Value;
            double trend = stages[i - 1].Value - stages[i - 2].Value;
            double extraRise = change - Math.Max(trend, 0);
            double extraFall = Math.Min(trend, 0) - change;
            double jumpTimes = (stages[i].Time - stages[i - 1].Time).TotalMinutes / JumpMinutes;
            yield return Math.Max(extraRise, extraFall) / Math.Sqrt(Math.Max(1, jumpTimes));
        }
    }

    private static List<EndedRun> FlatRuns(Reading[] stages)
    {
        var flat = new FlatRun();
        List<EndedRun> runs = [];
        foreach (Reading reading in stages)
        {
            if (!flat.IsContinuedBy(reading))
            {
                runs.Add(new EndedRun(flat.Hours, flat.Movement));
            }

            flat.Add(reading);
        }

        return runs;
    }

    /// <summary>A run of equal readings: how long it lasted, and how far the river would have moved in it, m.</summary>
    private readonly record struct EndedRun(double Hours, double Movement);
}
