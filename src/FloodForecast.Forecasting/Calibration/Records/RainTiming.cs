using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration.Records;

/// <summary>How one gauge's rain and the downstream gauge's rises go together, up to a day apart.</summary>
internal sealed class RainTiming
{
    /// <summary>A lower correlation of rain and rise may be chance.</summary>
    private const double LeastCorrelation = 0.25;

    /// <summary>Rain is late if the rise before it is this many times as plain as any after it.</summary>
    private const double TimesPlainer = 1.5;

    /// <summary>A storm may reach a rain gauge this long after it has reached the river.</summary>
    private static readonly Duration StormTravel = Duration.FromHours(1);

    private static readonly Duration LongestShift = Duration.FromDays(1);

    /// <param name="interval">How often the rain gauge reports.</param>
    public RainTiming(RecordTable table, RecordColumn rain, Duration interval)
    {
        double[] amounts = Changes(rain.Values);
        double[] rises = Changes(table.Downstream.Values);
        int most = (int)(LongestShift / table.Step);
        Dictionary<Duration, double> byLateness = Enumerable
            .Range(-most, (2 * most) + 1)
            .ToDictionary(rows => table.Step * rows, rows => CorrelationOf(amounts, rises, rows));

        Duration allowed = Duration.Max(interval, StormTravel);
        (Duration lateness, double best) = byLateness.MaxBy(shift => shift.Value);
        double bestInTime = byLateness.Where(shift => shift.Key <= allowed).Max(shift => shift.Value);
        IsAnswered = bestInTime >= LeastCorrelation;
        Lateness = best >= LeastCorrelation && best > TimesPlainer * bestInTime ? lateness : null;
    }

    /// <summary>Whether the river plainly rises after this rain.</summary>
    public bool IsAnswered { get; }

    /// <summary>How long before this rain the river rises fastest. Null unless it plainly does.</summary>
    public Duration? Lateness { get; }

    /// <summary>A gap counts as no change.</summary>
    private static double[] Changes(double[] values) =>
        [.. values.Zip(values.Skip(1), (before, after) => double.IsFinite(after - before) ? after - before : 0)];

    private static double CorrelationOf(double[] amounts, double[] rises, int rowsLate)
    {
        int count = Math.Max(0, amounts.Length - Math.Abs(rowsLate));
        double correlation = Correlation.Pearson(
            amounts.Skip(Math.Max(0, rowsLate)).Take(count),
            rises.Skip(Math.Max(0, -rowsLate)).Take(count)
        );
        return double.IsFinite(correlation) ? correlation : 0;
    }
}
