using FloodForecast.Forecasting.Readings;
using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration.Records;

/// <summary>Finds, with hindsight, the runs of equal readings in which a gauge was not measuring the river.</summary>
internal static class DeadReadings
{
    /// <summary>A river that really stands at zero comes there, or leaves, by less than this, m.</summary>
    private const double StepToZero = 0.1;

    /// <summary>A gauge that reads zero for a greater share of its record is on a dry bed, or below a dam.</summary>
    private const double MostFalseZeros = 0.05;

    /// <summary>A restless gauge, as in a tide, moves by this much on all but its quietest days, m.</summary>
    private const double RestlessDay = 0.05;
    private const double QuietDays = 0.1;

    private static readonly Duration LongestRest = Duration.FromDays(2);

    /// <summary>Drops the zeros that a logger wrote for failed measurements.</summary>
    public static Reading[] WithoutZeros(Reading[] stages)
    {
        bool IsFar(int index) => index < 0 || index >= stages.Length || Math.Abs(stages[index].Value) > StepToZero;
        bool IsFalse(Run run) => stages[run.First].Value == 0 && IsFar(run.First - 1) && IsFar(run.Last + 1);

        bool restsAtZero = stages.Count(stage => stage.Value == 0) > stages.Length * MostFalseZeros;
        return restsAtZero ? stages : Without(stages, IsFalse);
    }

    /// <summary>Drops the long flat runs of a restless gauge. Any other may well be flat, in a drought.</summary>
    public static Reading[] WithoutFlatRuns(Reading[] stages)
    {
        Reading[] moving = Without(stages, run => stages[run.Last].Time - stages[run.First].Time > LongestRest);
        bool isMostlyFlat = moving.Length <= stages.Length / 2;
        return !isMostlyFlat && IsRestless(moving) ? moving : stages;
    }

    private static bool IsRestless(Reading[] stages)
    {
        var days = new StepGrid(Duration.FromDays(1));
        IEnumerable<double> ranges = stages
            .GroupBy(stage => days.Floor(stage.Time), stage => stage.Value)
            .Select(day => day.Max() - day.Min());
        return ranges.Quantile(QuietDays) >= RestlessDay;
    }

    private static Reading[] Without(Reading[] stages, Func<Run, bool> isDead)
    {
        List<Reading> kept = new(stages.Length);
        int first = 0;
        for (int last = 0; last < stages.Length; last++)
        {
            bool endsRun = last == stages.Length - 1 || stages[last + 1].Value != stages[last].Value;
            if (!endsRun)
            {
                continue;
            }

            if (!isDead(new Run(first, last)))
            {
                kept.AddRange(stages.AsSpan(first..(last + 1)));
            }

            first = last + 1;
        }

        return [.. kept];
    }

    /// <summary>The indexes of the first and the last of some equal readings.</summary>
    private readonly record struct Run(int First, int Last);
}
